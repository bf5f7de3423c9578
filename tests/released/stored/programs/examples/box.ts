// The largest box under limits on its wall area, floor area and proportions, as a geometric program
// in x = (log h, log w, log d).

import { gp } from "@cvxedge/solver";

const wall = 100, floor = 1000;

export const box = {
  K: [1, 2, 1, 1, 1, 1, 1],
  F: [
    [-1, -1, -1], // minimize 1 / (h w d)
    [1, 1, 0], // 2 h w / wall + 2 h d / wall <= 1
    [1, 0, 1],
    [0, 1, 1], // w d / floor <= 1
    [-1, 1, 0], // 0.5 <= h / w <= 2
    [1, -1, 0],
    [0, 1, -1], // 0.5 <= d / w <= 2
    [0, -1, 1],
  ],
  g: [1, 2 / wall, 2 / wall, 1 / floor, 0.5, 0.5, 0.5, 0.5].map(Math.log),
};

if (import.meta.main) {
  const { status, x, primalObjective } = gp(box);
  console.log(status, "volume", Math.exp(-primalObjective), "at (h, w, d) =", [...x].map(Math.exp));
}
