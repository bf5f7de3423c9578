import { compareKernels, kernels } from "./kernels.ts";
import { CLASSES } from "./workloads/mod.ts";

// Deno.bench reports times, and these kernels differ in their flops, so their rates come first.
compareKernels();
for (const { name, flops, run } of kernels(500)) {
  Deno.bench(`${name}, ${(flops / 1e6).toFixed(0)} Mflop`, { group: "kernels at order 500" }, run);
}

for (const { name: group, workloads } of CLASSES) {
  for (const { name, solve } of workloads()) {
    Deno.bench(`${group}: ${name}`, () => {
      if (solve().status !== "optimal") throw new Error(`${name} was not solved`);
    });
  }
}
