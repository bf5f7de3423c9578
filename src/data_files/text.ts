// Tells what a run of bytes holds from its first few, and decodes text.

const GZIP_SIGNATURE = [0x1f, 0x8b];
const ZIP_SIGNATURE = [0x50, 0x4b, 0x03];
const BIG_ENDIAN_MARK = [0xfe, 0xff];
const LITTLE_ENDIAN_MARK = [0xff, 0xfe];

/**
 * UTF-8 or UTF-16, with or without a byte-order mark. A byte of some other encoding becomes U+FFFD,
 * which is harmless in a comment or a heading, and which each reader reports anywhere else.
 */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

export function isGzip(bytes: Uint8Array): boolean {
  return startsWith(bytes, GZIP_SIGNATURE);
}

/** A spreadsheet's workbook is a zip too. */
export function isZip(bytes: Uint8Array): boolean {
  return startsWith(bytes, ZIP_SIGNATURE);
}

/** Without a mark, UTF-16 shows in the zero byte of a first character that is ASCII. */
export function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (startsWith(bytes, BIG_ENDIAN_MARK) || (first === 0 && second > 0)) return "utf-16be";
  if (startsWith(bytes, LITTLE_ENDIAN_MARK) || (first > 0 && second === 0)) return "utf-16le";
  return "utf-8";
}

export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, k) => bytes[k] === byte);
}
