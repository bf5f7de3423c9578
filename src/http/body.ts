import { isGzip } from "../formats/mod.ts";
import { InputSyntaxError, LimitError } from "../support/mod.ts";

/**
 * Compressed data is fed in slices this long, so that no one slice can expand past a few megabytes.
 */
const SLICE = 2048;

/** The body, decompressed if it is gzip or deflate. Both forms are counted as they arrive. */
export async function readBody(request: Request, most: number): Promise<Uint8Array> {
  if (Number(request.headers.get("content-length")) > most) tooLong(most);
  const bytes = request.body ? await collect(request.body, most) : new Uint8Array();
  // A platform may have decompressed the body already, and left the header in place.
  const format = isGzip(bytes)
    ? "gzip"
    : bytes[0] === 0x78 && request.headers.get("content-encoding") === "deflate"
    ? "deflate"
    : undefined;
  if (!format) return bytes;
  let at = 0;
  const slices = new ReadableStream<BufferSource>({
    pull: (controller) =>
      at < bytes.length ? controller.enqueue(bytes.slice(at, at += SLICE)) : controller.close(),
  });
  return await collect(slices.pipeThrough(new DecompressionStream(format)), most);
}

async function collect(stream: ReadableStream<Uint8Array>, most: number): Promise<Uint8Array> {
  const reader = stream.getReader();
  let bytes = new Uint8Array(0);
  let length = 0;
  for (;;) {
    const { value } = await reader.read().catch(() => {
      throw new InputSyntaxError(
        "Cannot read the request: its body is cut short or its compression is damaged",
      );
    });
    if (!value) return bytes.subarray(0, length);
    if (length + value.length > most) {
      reader.cancel().catch(() => {});
      tooLong(most);
    }
    if (length + value.length > bytes.length) {
      const longer = new Uint8Array(Math.min(most, Math.max(2 * length, length + value.length)));
      longer.set(bytes);
      bytes = longer;
    }
    bytes.set(value, length);
    length += value.length;
  }
}

function tooLong(most: number): never {
  throw new LimitError(
    `Cannot read the request: its body is longer than the limit of ${most} bytes`,
  );
}
