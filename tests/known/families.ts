// Small models with closed-form answers, drawn over the units and offsets that real data has.

import type { Case } from "./case.ts";

const EACH = 50;
const sum = (v: number[]) => v.reduce((s, t) => s + t, 0);

export function families(seed: number): Case[] {
  let state = seed * 7919 + 13;
  function uniform() {
    state = state * 48271 % 2147483647;
    return state / 2147483647;
  }
  const between = (low: number, high: number) => low * (high / low) ** uniform();
  const pick = <T>(...items: T[]) => items[Math.floor(uniform() * items.length)];
  const list = <T>(n: number, entry: (k: number) => T) =>
    Array.from({ length: n }, (_, k) => entry(k));

  /** Times as years, spreadsheet days or Unix seconds, and the same times less their mean. */
  function times(n: number): [number[], number[]] {
    const [start, step] = pick([2000, 1], [45000, 1], [1.7e9, 60], [1.7e9, 3600], [1.7e12, 6e4]);
    return [list(n, (k) => start + step * k), list(n, (k) => k - (n - 1) / 2)];
  }

  const draw: Record<string, () => Omit<Case, "name" | "status"> & Partial<Case>> = {
    precision() {
      // C = unit L L' with whole numbers in L and a power of two for the unit, so det C is exact.
      const n = pick(2, 3);
      const common = Math.round(between(1, 3000));
      const unit = 2 ** pick(-30, -10, 0, 10, 30);
      const L = list(n, (i) => list(n, (j) => j === 0 ? common + i : j <= i ? pick(1, 2, 3) : 0));
      return {
        source: "param C[n, n]\nsymmetric K[n, n]\nmaximize logdet(K) - trace(C @ K)",
        params: { C: L.map((a) => L.map((b) => unit * sum(a.map((t, k) => t * b[k])))) },
        objective: -sum(L.map((row, i) => Math.log(unit * row[i] ** 2))) - n,
      };
    },
    line() {
      const n = pick(6, 12, 60);
      const [t, u] = times(n);
      const y = u.map((v) => 20 + 0.3 * v + 8 * uniform());
      const mean = sum(y) / n;
      const slope = sum(u.map((v, k) => v * y[k])) / sum(u.map((v) => v * v));
      return {
        source: "param t[n], y[n]\nvariable a, b\nminimize sumsq(y - a - b*t)",
        params: { t, y },
        objective: sum(u.map((v, k) => (y[k] - mean - slope * v) ** 2)),
      };
    },
    poisson() {
      // Counts that lie on the curve are their own fit.
      const n = pick(6, 12, 60);
      const [t, u] = times(n);
      const level = between(10, 1e4);
      const rise = between(0.3, 3) / n;
      const y = u.map((v) => level * Math.exp(rise * v));
      return {
        source: "param t[n], y[n]\nvariable a, b\nminimize sum(exp(a + b*t) - y*(a + b*t))",
        params: { t, y },
        objective: sum(y.map((v) => v - v * Math.log(v))),
      };
    },
    hyperbola() {
      const slot = between(1e-3, 1e3);
      const job = slot * between(1e-3, 3e5);
      return {
        source:
          "param job, slot\nvariable t, e\nminimize e\nt <= slot\nhypot(2*job, e - t) <= e + t",
        params: { job, slot },
        objective: job ** 2 / slot,
      };
    },
    powers() {
      const p = pick(-4, -2, -1, 1.5, 2, 3, 4);
      const total = between(1e-6, 1e9);
      const c = list(pick(2, 5, 20), () => between(1, 10));
      const share = c.map((t) => t ** (1 / (1 - p)));
      return {
        source: `param c[n], total\nnonnegative x[n]\nminimize sum(c*x^${p})\nsum(x) == total`,
        params: { c, total },
        objective: sum(c.map((t, k) => t * (total * share[k] / sum(share)) ** p)),
      };
    },
    ball() {
      const p = pick(1.2, 1.5, 3, 8);
      const q = p / (p - 1);
      const r = between(1e-4, 1e4);
      const c = list(pick(2, 5), () => between(1, 1e3));
      return {
        source: `param c[n], r\nvariable x[n]\nmaximize c @ x\nsum(abs(x)^${p}) <= r^${p}`,
        params: { c, r },
        objective: r * sum(c.map((t) => t ** q)) ** (1 / q),
      };
    },
    shannon() {
      // The rate is homogeneous, so the best channel takes everything.
      const band = pick(1, 20, 2e7);
      const watts = between(0.1, 40);
      const g = list(pick(3, 8, 30), () => band * between(0.1, 100));
      return {
        source:
          "param g[n], band, watts\nnonnegative b[n], p[n]\nmaximize -sum(relentropy(b, b + g*p))\n" +
          "sum(b) <= band\nsum(p) <= watts",
        params: { g, band, watts },
        objective: band * Math.log1p(Math.max(...g) * watts / band),
      };
    },
    slope() {
      // y and w may grow together, and each unit gains a sliver of their prices.
      return {
        source:
          "param price, gain\nnonnegative x, y, w\nminimize price*(x + w - y) - gain*y\nx >= 1\ny - w <= 2 - x",
        params: (() => {
          const price = between(1, 1e6);
          return { price, gain: price * between(1e-10, 1e-4) };
        })(),
        status: "unbounded",
      };
    },
  };
  return Object.entries(draw).flatMap(([name, one]) =>
    list(EACH, (k): Case => ({ name: `${name}-${k}`, status: "optimal", ...one() }))
  );
}
