// What an elimination order implies before any number is known: the tree, the fill and the work.

import type { Budget } from "../../support/mod.ts";
import { integers } from "../workspace.ts";
import type { Graph } from "./graph.ts";

/** The work of finding one entry of L on a path of the tree. */
const WORK_PER_ENTRY = 20;

/** Columns are numbered in elimination order, which is a postorder of the tree. */
export interface EliminationTree {
  readonly graph: Graph;
  /** The node of each column, and the column of each node. */
  readonly nodeOf: Int32Array;
  readonly columnOf: Int32Array;
  /** The row of the first entry below each column's diagonal, or -1. */
  readonly parent: Int32Array;
  /** The entries in each column of L, its diagonal included. */
  readonly counts: Int32Array;
}

/** The tree for an order, or undefined as soon as L is seen to pass `mostEntries`. */
export function eliminationTree(
  graph: Graph,
  sequence: Int32Array,
  mostEntries: number,
  budget: Budget,
): EliminationTree | undefined {
  const { order, start, adjacent } = graph;
  const columnOf = integers(order);
  const parent = integers(order);
  const counts = integers(order);
  const reachedBy = integers(order);
  for (let j = 0; j < order; j++) columnOf[sequence[j]] = j;

  // Row i of L is the union of the tree paths from the entries of row i of the matrix.
  let entries = 0;
  for (let i = 0; i < order && entries <= mostEntries; i++) {
    parent[i] = -1;
    reachedBy[i] = i;
    counts[i] = 1;
    for (let k = start[sequence[i]]; k < start[sequence[i] + 1]; k++) {
      for (let j = columnOf[adjacent[k]]; j < i && reachedBy[j] !== i; j = parent[j]) {
        if (parent[j] < 0) parent[j] = i;
        reachedBy[j] = i;
        counts[j]++;
        entries++;
      }
    }
  }
  budget.spend(WORK_PER_ENTRY * entries);
  if (entries > mostEntries) return undefined;
  return inPostorder({ graph, nodeOf: sequence, columnOf, parent, counts });
}

/** The same tree with its columns renumbered in postorder. It takes over `columnOf`. */
function inPostorder(
  { graph, nodeOf, columnOf, parent, counts }: EliminationTree,
): EliminationTree {
  const { order } = graph;
  const place = postorder(parent);
  const tree = {
    graph,
    nodeOf: integers(order),
    columnOf,
    parent: integers(order),
    counts: integers(order),
  };
  for (let j = 0; j < order; j++) {
    tree.nodeOf[place[j]] = nodeOf[j];
    tree.columnOf[nodeOf[j]] = place[j];
    tree.parent[place[j]] = parent[j] < 0 ? -1 : place[parent[j]];
    tree.counts[place[j]] = counts[j];
  }
  return tree;
}

/** The place of each column when every subtree is contiguous and ends at its root. */
function postorder(parent: Int32Array): Int32Array {
  const order = parent.length;
  const size = integers(order);
  const place = integers(order);
  for (let j = 0; j < order; j++) {
    size[j]++;
    if (parent[j] >= 0) size[parent[j]] += size[j];
  }

  // Going down from the roots, size[j] becomes the last free place inside subtree j.
  let lastFree = order - 1;
  for (let j = order - 1; j >= 0; j--) {
    const above = parent[j];
    if (above < 0) {
      place[j] = lastFree;
      lastFree -= size[j];
    } else {
      place[j] = size[above];
      size[above] -= size[j];
    }
    size[j] = place[j] - 1;
  }
  return place;
}
