// A fill-reducing ordering by approximate minimum degree (Amestoy, Davis and Duff, 1996).
//
// An eliminated node becomes an *element*: the clique of its remaining neighbours. The list of a
// live node holds its elements first and then the neighbours that no element covers yet. Nodes
// with equal lists merge into one of greater weight.

import type { Budget } from "../../support/mod.ts";
import { integers, integersOf } from "../workspace.ts";
import type { Graph } from "./graph.ts";

/** The end of a linked list. */
const NONE = -1;
/** In `previous`: the node is in no degree list. */
const UNLISTED = -2;

/** A node of at most this degree is never dense. */
const ALWAYS_SPARSE_DEGREE = 24;
/** Beyond that it is dense above this multiple of sqrt(order), or of the mean degree. */
const DENSE_PER_ROOT_OF_ORDER = 5;
const DENSE_PER_MEAN_DEGREE = 20;

/** The work of all the passes that one elimination makes over one entry of a list. */
const WORK_PER_LIST_ENTRY = 40;
/** Keeps a hash nonnegative, and within the engine's small integers. */
const HASH_MASK = 0x3fffffff;

/**
 * The nodes in elimination order. A node marked in `lacksPivot` (it has no diagonal entry to pivot
 * on) waits until a neighbour has gone. Dense nodes are set aside and come last.
 */
export function minimumDegree(graph: Graph, lacksPivot: Int32Array, budget: Budget): Int32Array {
  return new QuotientGraph(graph, budget).eliminateAll(lacksPivot);
}

class QuotientGraph {
  // The list of node or element i is the listLength[i] entries from lists[listStart[i]]. For a
  // node, the first elementCount[i] of them are elements.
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
  /** An upper bound on the weight of a live node's neighbours. */
  private readonly degree: Int32Array;
  /** How many dense nodes, which are in no list, it is known to neighbour. */
  private readonly denseDegree: Int32Array;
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

  /** The elimination order, of which the first `placed` entries are known. */
  private readonly sequence: Int32Array;
  private placed = 0;
  /** The weight of the live nodes. */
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
    this.denseDegree = integers(order);
    this.visited = integers(order);

    this.firstOfDegree = integers(order + 1).fill(NONE);
    this.next = integers(order);
    this.previous = integers(order).fill(UNLISTED);

    this.hash = integers(order);
    this.firstOfHash = integers(order).fill(NONE);
    this.nextOfHash = integers(order);
    this.twin = integers(order);

    this.sequence = integers(order);
    this.initializeNodes(order, start);
  }

  eliminateAll(lacksPivot: Int32Array): Int32Array {
    const { weight, firstOfDegree } = this;
    const order = weight.length;
    for (let i = order - 1; i >= 0; i--) {
      if (weight[i] > 0 && !lacksPivot[i]) this.enlist(i);
    }

    while (this.remaining > 0) {
      while (this.leastDegree < order && firstOfDegree[this.leastDegree] === NONE) {
        this.leastDegree++;
      }
      if (this.leastDegree < order) this.eliminate(firstOfDegree[this.leastDegree]);
      else this.enlistWaitingNodes();
    }
    return this.sequence;
  }

  /**
   * Makes each node live with weight 1, but for the dense ones, which go to the end of the order.
   */
  private initializeNodes(order: number, start: Int32Array): void {
    const byOrder = DENSE_PER_ROOT_OF_ORDER * Math.sqrt(order);
    const byMean = DENSE_PER_MEAN_DEGREE * this.listsEnd / order;
    const denseAbove = Math.max(ALWAYS_SPARSE_DEGREE, Math.min(byOrder, byMean));
    let firstDense = order;
    for (let i = 0; i < order; i++) {
      const degree = start[i + 1] - start[i];
      this.listLength[i] = degree;
      this.degree[i] = degree;
      this.twin[i] = i;
      if (degree > denseAbove) {
        firstDense--;
        this.sequence[firstDense] = i;
        for (let k = start[i]; k < start[i + 1]; k++) this.denseDegree[this.lists[k]]++;
      } else {
        this.weight[i] = 1;
        this.remaining++;
      }
    }
    // Left in their own order, variables precede the rows that need their pivots.
    this.sequence.subarray(firstDense).reverse();
  }

  /** Once the degree lists are empty, no neighbour will give the nodes that are left a pivot. */
  private enlistWaitingNodes(): void {
    const { weight } = this;
    for (let i = 0; i < weight.length; i++) {
      if (weight[i] > 0) this.enlist(i);
    }
  }

  /**
   * Turns the pivot into an element, whose nodes are lists[first..end), and updates those nodes.
   */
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

  /** Puts a node at the head of the list for its degree. */
  private enlist(node: number): void {
    const degree = this.degree[node];
    const head = this.firstOfDegree[degree];
    this.next[node] = head;
    this.previous[node] = NONE;
    if (head !== NONE) this.previous[head] = node;
    this.firstOfDegree[degree] = node;
    if (degree < this.leastDegree) this.leastDegree = degree;
  }

  /** Takes a node out of the list for its degree, if it is in it. */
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

  /**
   * Gathers the pivot's neighbours at the end of the lists, and absorbs its elements. Returns where
   * the new list starts.
   */
  private formElement(pivot: number): number {
    if (this.listsEnd + this.remaining > this.lists.length) this.growLists();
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

  private growLists(): void {
    this.budget.reserve(this.lists.byteLength, "the fill-in");
    const longer = integers(2 * this.lists.length);
    longer.set(this.lists);
    this.lists = longer;
  }

  /** Appends the live nodes of lists[first..end) to the new element, each once. */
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

  /** outside[e] := |e \ the new element|, by weight, for each element e that meets the new one. */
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
    this.budget.spend(WORK_PER_LIST_ENTRY * work);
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

    // An element with no node outside the new one is absorbed by it.
    for (let p = start; p < oldNodes; p++) {
      const element = lists[p];
      if (outside[element] <= 0) {
        size[element] = 0;
      } else {
        beyond += outside[element];
        hash = (hash + element) | 0;
        lists[kept++] = element;
      }
    }

    // A neighbour that is in the new element is now reached through it.
    const nodes = kept;
    for (let p = oldNodes; p < oldEnd; p++) {
      const other = lists[p];
      if (weight[other] === 0 || visited[other] === stamp) continue;
      beyond += weight[other];
      hash = (hash + other) | 0;
      lists[kept++] = other;
    }

    // Mass elimination: with no neighbour outside the new element, the node adds no fill.
    const { denseDegree } = this;
    denseDegree[node] = Math.max(denseDegree[node], denseDegree[pivot]);
    if (beyond === 0 && denseDegree[node] === denseDegree[pivot]) {
      this.place(node);
      return;
    }

    // Add the new element. There is room: the list has lost the pivot, or an element it absorbed.
    lists[kept] = lists[nodes];
    lists[nodes] = pivot;
    this.elementCount[node] = nodes - start + 1;
    this.listLength[node] = kept - start + 1;
    if (beyond < this.degree[node]) this.degree[node] = beyond;
    this.hash[node] = (hash & HASH_MASK) % weight.length;
  }

  /** Merges the nodes of the new element that have equal lists into supervariables. */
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
        // Swapping two successors joins two rings.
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
    if (length !== this.listLength[b] || this.denseDegree[a] !== this.denseDegree[b]) return false;

    this.stamp++;
    const { stamp } = this;
    for (let p = 0; p < length; p++) visited[lists[listStart[a] + p]] = stamp;
    for (let p = 0; p < length; p++) {
      if (visited[lists[listStart[b] + p]] !== stamp) return false;
    }
    return true;
  }

  /** Keeps the live nodes of the new element, and lists each under its new approximate degree. */
  private closeElement(pivot: number, first: number, end: number): void {
    const { lists, weight, degree } = this;
    let kept = first;
    let size = 0;
    for (let k = first; k < end; k++) {
      const node = lists[k];
      if (weight[node] > 0) lists[kept++] = node;
      size += weight[node];
    }

    // degree = min(weight beyond the element + the element's size, all live weight) - own weight,
    // and its dense neighbours.
    for (let k = first; k < kept; k++) {
      const node = lists[k];
      degree[node] = Math.min(degree[node] + size, this.remaining) - weight[node] +
        this.denseDegree[node];
      this.enlist(node);
    }

    this.listStart[pivot] = first;
    this.listLength[pivot] = kept - first;
    this.size[pivot] = size;
    this.listsEnd = kept;
  }
}
