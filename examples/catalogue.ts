// The example models, as the playground and the gallery list them.

/** The title of each, by the name of its file. */
export const EXAMPLES = {
  box: "Largest box",
  diet: "Cheapest diet",
  wing: "Aircraft wing",
  floor_planning: "Floor planning",
  portfolio: "Risk-limited portfolio",
  battery: "Battery schedule",
  network_flow: "Network flow",
  mpc: "Model-predictive control",
  power_control: "Wireless power control",
  logistic_regression: "Logistic regression",
  robust_least_squares: "Robust least squares",
  analytic_centering: "Analytic centering",
  centering_with_cones: "Centering with cones",
  least_squares_in_a_box: "Least squares in a box",
};

export type ExampleName = keyof typeof EXAMPLES;

export interface Example {
  readonly source: string;
  /** The table that the command in its first comment names. */
  readonly table?: { fileName: string; text: string; target: string | undefined };
}

const read = (path: string): string => Deno.readTextFileSync(new URL(path, import.meta.url));

export function loadExample(name: ExampleName): Example {
  const source = read(`${name}.cvx`).trimEnd();
  const [, target, fileName] = /--data (?:(\w+)=)?examples\/(\S+)/.exec(source) ?? [];
  return fileName ? { source, table: { fileName, text: read(fileName), target } } : { source };
}
