// A fill-reducing ordering by approximate minimum degree (Amestoy, Davis and Duff, 1996).
//
// An eliminated node becomes an *element*: the clique of its remaining neighbours. The list of a
// live node holds its elements first and then the neighbours that no element covers yet. Nodes
// with equal lists merge into one of greater weight.

import type { Budget } from "../../support/mod.ts";
import { accumulate } from "../sparse/matrix.ts";
import { integers, integersOf } from "../workspace.ts";

/** The neighbours of node i are adjacent[start[i]..start[i + 1]). */
export interface Graph {
  readonly order: number;
  readonly start: Int32Array;
  readonly adjacent: Int32Array;
}

/** The graph of the symmetric pattern with entries (i[k], j[k]), without loops or repeats. */
export function graphOf(order: number, i: Int32Array, j: Int32Array): Graph {
  const start = integers(order + 1);
  const adjacent = integers(2 * i.length);
  for (let k = 0; k < i.length; k++) {
    start[i[k] + 1]++;
    start[j[k] + 1]++;
  }
  accumulate(start);
  const next = integersOf(start);
  for (let k = 0; k < i.length; k++) {
    adjacent[next[i[k]]++] = j[k];
    adjacent[next[j[k]]++] = i[k];
  }
  const seenFrom = next.fill(-1);
  for (let node = 0, k = 0, kept = 0; node < order; node++) {
    for (seenFrom[node] = node; k < start[node + 1]; k++) {
      const other = adjacent[k];
      if (seenFrom[other] !== node) adjacent[kept++] = other;
      seenFrom[other] = node;
    }
    start[node + 1] = kept;
  }
  return { order, start, adjacent };
}

/**
 * The nodes in elimination order. A node marked in `reluctant` (it has no diagonal entry to pivot
 * on) waits until a neighbour has gone. Nodes of very high degree are set aside and come last.
 */
export function minimumDegree(graph: Graph, reluctant: Int32Array, budget: Budget): Int32Array {
  return new QuotientGraph(graph, budget).eliminateAll(reluctant);
}

const NONE = -1;
const UNLISTED = -2;

class QuotientGraph {
  private lists: Int32Array;
  private listsEnd: number;
  private readonly listStart: Int32Array;
  private readonly listLength: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many nodes a live node stands for; zero once it has gone. */
  private readonly weight: Int32Array;
  /** The weight of an element's nodes; zero once it has been absorbed. */
  private readonly size: Int32Array;
  /** The weight of an element's nodes outside the newest element. */
  private readonly outside: Int32Array;
  private readonly degree: Int32Array;
  /** The stamp of the last pass to visit each node or element. */
  private readonly visited: Int32Array;
  private stamp = 0;
  // Doubly linked lists of the live nodes by degree.
  private readonly firstOfDegree: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private leastDegree = 0;
  // Chains of nodes whose lists hash alike, and rings of nodes that have merged.
  private readonly hash: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly nextOfHash: Int32Array;
  private readonly twin: Int32Array;
  private readonly sequence: Int32Array;
  private placed = 0;
  private remaining = 0;

  constructor({ order, start, adjacent }: Graph, private readonly budget: Budget) {
    this.listsEnd = start[order];
    this.lists = integers(2 * this.listsEnd + order);
    this.lists.set(adjacent.subarray(0, this.listsEnd));
    this.listStart = integersOf(start);
    this.listLength = integers(order);
    this.elementCount = integers(order);
    this.weight = integers(order);
    this.size = integers(order);
    this.outside = integers(order);
    this.degree = integers(order);
    this.visited = integers(order);
    this.firstOfDegree = integers(order + 1).fill(NONE);
    this.next = integers(order);
    this.previous = integers(order).fill(UNLISTED);
    this.hash = integers(order);
    this.firstOfHash = integers(order).fill(NONE);
    this.nextOfHash = integers(order);
    this.twin = integers(order);
    this.sequence = integers(order);
    const crowded = Math.max(24, Math.min(5 * Math.sqrt(order), 20 * this.listsEnd / order));
    for (let i = 0, last = order; i < order; i++) {
      this.degree[i] = this.listLength[i] = start[i + 1] - start[i];
      this.twin[i] = i;
      if (this.degree[i] > crowded) this.sequence[--last] = i;
      else this.remaining += this.weight[i] = 1;
    }
    // Left in their own order, variables precede the rows that need their pivots.
    this.sequence.subarray(this.remaining).reverse();
  }

  eliminateAll(reluctant: Int32Array): Int32Array {
    const { weight, firstOfDegree } = this;
    const order = weight.length;
    let listed = 0;
    for (let i = order - 1; i >= 0; i--) if (weight[i] > 0 && !reluctant[i]) this.enlist(i);
    while (this.remaining > 0) {
      while (this.leastDegree < order && firstOfDegree[this.leastDegree] === NONE) {
        this.leastDegree++;
      }
      if (this.leastDegree < order) this.eliminate(firstOfDegree[this.leastDegree]);
      else for (; listed < order; listed++) if (weight[listed] > 0) this.enlist(listed);
    }
    return this.sequence;
  }

  private eliminate(pivot: number): void {
    this.delist(pivot);
    this.place(pivot);
    const first = this.formElement(pivot);
    const end = this.listsEnd;
    this.measureOutside(first, end);
    for (let k = first; k < end; k++) this.pruneList(this.lists[k], pivot);
    if (end - first > 1) this.mergeTwins(first, end);
    this.closeElement(pivot, first, end);
  }

  private enlist(node: number): void {
    const degree = this.degree[node];
    const head = this.firstOfDegree[degree];
    this.next[node] = head;
    this.previous[node] = NONE;
    if (head !== NONE) this.previous[head] = node;
    this.firstOfDegree[degree] = node;
    if (degree < this.leastDegree) this.leastDegree = degree;
  }

  private delist(node: number): void {
    const before = this.previous[node];
    const after = this.next[node];
    if (before === UNLISTED) return;
    if (before === NONE) this.firstOfDegree[this.degree[node]] = after;
    else this.next[before] = after;
    if (after !== NONE) this.previous[after] = before;
    this.previous[node] = UNLISTED;
  }

  /** Appends a node, and all that merged with it, to the order. */
  private place(node: number): void {
    this.remaining -= this.weight[node];
    this.weight[node] = 0;
    let member = node;
    do {
      this.sequence[this.placed++] = member;
      member = this.twin[member];
    } while (member !== node);
  }

  /** Gathers the pivot's neighbours at the end of the lists, and absorbs its elements. */
  private formElement(pivot: number): number {
    if (this.listsEnd + this.remaining > this.lists.length) {
      this.budget.reserve(4 * this.lists.length, "the fill-in");
      const longer = integers(2 * this.lists.length);
      longer.set(this.lists);
      this.lists = longer;
    }
    const { lists, listStart, listLength, size } = this;
    const first = this.listsEnd;
    const start = listStart[pivot];
    const nodes = start + this.elementCount[pivot];
    this.stamp++;
    for (let k = start; k < nodes; k++) {
      const element = lists[k];
      if (size[element] > 0) {
        this.gather(listStart[element], listStart[element] + listLength[element]);
      }
      size[element] = 0;
    }
    this.gather(nodes, start + listLength[pivot]);
    return first;
  }

  private gather(first: number, end: number): void {
    const { lists, weight, visited, stamp } = this;
    for (let k = first; k < end; k++) {
      const node = lists[k];
      if (weight[node] === 0 || visited[node] === stamp) continue;
      visited[node] = stamp;
      lists[this.listsEnd++] = node;
      this.delist(node);
    }
  }

  private measureOutside(first: number, end: number): void {
    const { lists, listStart, elementCount, weight, size, outside, visited, stamp } = this;
    let work = 0;
    for (let k = first; k < end; k++) {
      const node = lists[k];
      const start = listStart[node];
      for (let p = start; p < start + elementCount[node]; p++) {
        const element = lists[p];
        if (visited[element] !== stamp) outside[element] = size[element];
        visited[element] = stamp;
        outside[element] -= weight[node];
      }
      work += this.listLength[node];
    }
    this.budget.spend(40 * work);
  }

  /** Drops what the new element covers from a node's list, and bounds its degree beyond it. */
  private pruneList(node: number, pivot: number): void {
    const { lists, weight, size, outside, visited, stamp } = this;
    const start = this.listStart[node];
    const oldNodes = start + this.elementCount[node];
    const oldEnd = start + this.listLength[node];
    let kept = start;
    let beyond = 0;
    let hash = 0;
    for (let p = start; p < oldNodes; p++) {
      const element = lists[p];
      if (outside[element] <= 0) size[element] = 0;
      else {
        beyond += outside[element];
        hash = (hash + element) | 0;
        lists[kept++] = element;
      }
    }
    const nodes = kept;
    for (let p = oldNodes; p < oldEnd; p++) {
      const other = lists[p];
      if (weight[other] === 0 || visited[other] === stamp) continue;
      beyond += weight[other];
      hash = (hash + other) | 0;
      lists[kept++] = other;
    }
    // With no neighbour outside the new element, the node follows the pivot at no cost.
    if (beyond === 0) return this.place(node);
    // There is room: the list has lost the pivot, or an element that the pivot absorbed.
    lists[kept] = lists[nodes];
    lists[nodes] = pivot;
    this.elementCount[node] = nodes - start + 1;
    this.listLength[node] = kept - start + 1;
    if (beyond < this.degree[node]) this.degree[node] = beyond;
    this.hash[node] = (hash & 0x3fffffff) % weight.length;
  }

  private mergeTwins(first: number, end: number): void {
    const { lists, weight, hash, firstOfHash, nextOfHash, twin } = this;
    for (let k = first; k < end; k++) {
      const node = lists[k];
      if (weight[node] === 0) continue;
      let other = firstOfHash[hash[node]];
      while (other !== NONE && !this.haveEqualLists(node, other)) other = nextOfHash[other];
      if (other === NONE) {
        nextOfHash[node] = firstOfHash[hash[node]];
        firstOfHash[hash[node]] = node;
      } else {
        weight[other] += weight[node];
        weight[node] = 0;
        const after = twin[other];
        twin[other] = twin[node];
        twin[node] = after;
      }
    }
    for (let k = first; k < end; k++) firstOfHash[hash[lists[k]]] = NONE;
  }

  private haveEqualLists(a: number, b: number): boolean {
    const { lists, listStart, visited } = this;
    const length = this.listLength[a];
    if (length !== this.listLength[b]) return false;
    const stamp = ++this.stamp;
    for (let p = 0; p < length; p++) visited[lists[listStart[a] + p]] = stamp;
    for (let p = 0; p < length; p++) if (visited[lists[listStart[b] + p]] !== stamp) return false;
    return true;
  }

  private closeElement(pivot: number, first: number, end: number): void {
    const { lists, weight, degree } = this;
    let kept = first;
    let size = 0;
    for (let k = first; k < end; k++) {
      const node = lists[k];
      if (weight[node] > 0) lists[kept++] = node;
      size += weight[node];
    }
    for (let k = first; k < kept; k++) {
      const node = lists[k];
      degree[node] = Math.min(degree[node] + size, this.remaining) - weight[node];
      this.enlist(node);
    }
    this.listStart[pivot] = first;
    this.listLength[pivot] = kept - first;
    this.size[pivot] = size;
    this.listsEnd = kept;
  }
}
