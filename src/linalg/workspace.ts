// Zeroed work arrays. An ArrayBuffer costs far more to create than a small solve spends on using
// it, so short arrays are cut from a shared slab. No byte is handed out twice, and these arrays
// never reach a caller: results and callback arguments have buffers of their own.

/** The size of a slab, all of which stays alive for as long as one array in it does. */
const SLAB_BYTES = 32768;
/** An array of more bytes than this gets a buffer of its own. */
const LONGEST_CUT = 8192;

/** Most problems lack some kind of row, and even an empty array has a price. */
const NO_NUMBERS = new Float64Array(0);
const NO_INTEGERS = new Int32Array(0);

let slab: ArrayBuffer;
let used = SLAB_BYTES;

/** The offset of `bytes` fresh bytes in the current slab. */
function cut(bytes: number): number {
  if (used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const at = used;
  // Rounding up to a multiple of 8 keeps the next array aligned.
  used += (bytes + 7) & ~7;
  return at;
}

export function zeros(length: number): Float64Array {
  if (length === 0) return NO_NUMBERS;
  const bytes = Float64Array.BYTES_PER_ELEMENT * length;
  if (bytes > LONGEST_CUT) return new Float64Array(length);
  // `cut` may replace the slab, so it comes first.
  const at = cut(bytes);
  return new Float64Array(slab, at, length);
}

export function integers(length: number): Int32Array {
  if (length === 0) return NO_INTEGERS;
  const bytes = Int32Array.BYTES_PER_ELEMENT * length;
  if (bytes > LONGEST_CUT) return new Int32Array(length);
  const at = cut(bytes);
  return new Int32Array(slab, at, length);
}

export function copyOf(source: ArrayLike<number>): Float64Array {
  const copy = zeros(source.length);
  copy.set(source);
  return copy;
}

export function integersOf(source: ArrayLike<number>): Int32Array {
  const copy = integers(source.length);
  copy.set(source);
  return copy;
}
