// Level 1, unchecked: callers pass vectors of one length.

/** A smaller sum of squares may have lost terms to underflow. */
const LEAST_SAFE_SQUARES = 1e-280;

/** u'v, in two partial sums that do not wait for each other. */
export function dot(u: Float64Array, v: Float64Array): number {
  const n = u.length;
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < n; i += 2) {
    even += u[i] * v[i];
    odd += u[i + 1] * v[i + 1];
  }
  return even + odd + (i < n ? u[i] * v[i] : 0);
}

/** The sum of |u_i v_i|. */
export function absDot(u: Float64Array, v: Float64Array): number {
  const n = u.length;
  let even = 0;
  let odd = 0;
  let i = 0;
  for (; i + 1 < n; i += 2) {
    even += Math.abs(u[i] * v[i]);
    odd += Math.abs(u[i + 1] * v[i + 1]);
  }
  return even + odd + (i < n ? Math.abs(u[i] * v[i]) : 0);
}

/** The largest |u_i|, or NaN if any entry is NaN. */
export function maxAbs(u: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < u.length; i++) largest = Math.max(largest, Math.abs(u[i]));
  return largest;
}

/** The Euclidean norm, free of overflow and underflow. */
export function nrm2(u: Float64Array): number {
  const squares = dot(u, u);
  if (squares > LEAST_SAFE_SQUARES && squares < Infinity) return Math.sqrt(squares);

  // |u| = largest * |u / largest|
  const largest = maxAbs(u);
  if (!(largest > 0 && largest < Infinity)) return largest;
  let sum = 0;
  for (let i = 0; i < u.length; i++) sum += (u[i] / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** v := alpha u + v */
export function axpy(u: Float64Array, v: Float64Array, alpha: number): void {
  for (let i = 0; i < u.length; i++) v[i] += alpha * u[i];
}

/** v := alpha u */
export function assign(u: Float64Array, v: Float64Array, alpha: number): void {
  for (let i = 0; i < u.length; i++) v[i] = alpha * u[i];
}
