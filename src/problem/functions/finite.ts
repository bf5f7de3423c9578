/** Whether values[0..end) are all finite. 0 * v is 0 for a finite v and NaN for any other. */
export function allFinite(values: Float64Array, end: number): boolean {
  let sum = 0;
  for (let k = 0; k < end; k++) sum += 0 * values[k];
  return sum === 0;
}
