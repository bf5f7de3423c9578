// Labels are the user's own text, so they are only ever keys of a Map, and never of an object.

/** What two spellings of a label share: they match whatever their case and outer spaces. */
export function foldLabel(label: string): string {
  return label.normalize().trim().toLowerCase();
}

/** The same for a heading or a field, and the name of a param: "Unit cost" is unit_cost. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase().replace(/[\s_-]+/g, "");
}

/** Whether a heading such as "Plant" or "city" names a size such as plants or cities. */
export function namesSize(title: string | undefined, size: string): boolean {
  const own = foldName(title ?? "");
  return own !== "" &&
    [own, `${own}s`, `${own}es`, own.replace(/y$/, "ies")].includes(foldName(size));
}

/** The labels of one size, and the place of each. */
export class LabelIndex {
  readonly labels: string[] = [];
  private readonly exact = new Map<string, number>();
  /** A spelling that fits two labels has the place -1. */
  private readonly folded = new Map<string, number>();

  /** `source` is the param or the size that they came from. */
  constructor(readonly source: string, labels: readonly string[] = []) {
    for (const label of labels) this.push(label);
  }

  find(label: string): number | undefined {
    const place = this.exact.get(label) ?? this.folded.get(foldLabel(label));
    return place === -1 ? undefined : place;
  }

  /** Adds a label, unless it is a spelling of one that is here. */
  include(label: string): void {
    if (this.find(label) === undefined) this.push(label);
  }

  private push(label: string): void {
    const key = foldLabel(label);
    if (!this.exact.has(label)) this.exact.set(label, this.labels.length);
    this.folded.set(key, this.folded.has(key) ? -1 : this.labels.length);
    this.labels.push(label);
  }
}
