// A param's value with its labels, before it is lined up with the sizes. Objects, maps, records and
// tables all come to one of these two forms.

/** A number, or a label of the size that the param is "in". NaN is an entry that was left out. */
export type Cell = number | string;

/** A full array by rows, of one axis or two, or a lone cell. Any axis may have labels. */
export class Grid {
  constructor(
    readonly shape: readonly number[],
    readonly cells: readonly Cell[],
    readonly labels: readonly (readonly string[] | undefined)[] = [],
    /** Set for a table: by axis, the heading over its labels. */
    readonly titles?: readonly (string | undefined)[],
  ) {}

  turned(): Grid {
    const { shape: [rows, cols], cells, labels, titles } = this;
    const byColumns = cells.map((_, k) => cells[k % rows * cols + Math.floor(k / rows)]);
    return new Grid(
      [cols, rows],
      byColumns,
      [labels[1], labels[0]],
      titles && [titles[1], titles[0]],
    );
  }
}

/** Single entries, in any order. Entry k has the label labels[axis][k] on each axis. */
export class Entries {
  constructor(
    readonly labels: readonly (readonly string[])[],
    readonly cells: readonly Cell[],
    /** Set for records: by axis, the field that holds its labels. */
    readonly titles?: readonly string[],
  ) {}

  turned(): Entries {
    const { labels, cells, titles } = this;
    return new Entries([labels[1], labels[0]], cells, titles && [titles[1], titles[0]]);
  }
}

export type Source = Grid | Entries;
