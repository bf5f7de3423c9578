// Reads the body of a request, never holding more of it than the limit.

import { isGzip } from "../data_files/mod.ts";
import { InputSyntaxError, LimitError } from "../support/mod.ts";

/**
 * Compressed data is fed in slices this long, so that no one slice can expand past a few megabytes.
 */
const SLICE_BYTES = 2048;

/** A zlib stream opens with its method in the low four bits, and two bytes that 31 divides. */
const ZLIB = {
  method: 8,
  divisor: 31,
};

const KNOWN_CODING = /^((x-)?gzip|deflate|identity|)$/i;

export function hasKnownCoding(request: Request): boolean {
  return KNOWN_CODING.test(codingOf(request));
}

/** The body, decompressed if it is gzip or deflate. Both forms are counted as they arrive. */
export async function readBody(request: Request, maxBytes: number): Promise<Uint8Array> {
  const declaredLength = Number(request.headers.get("content-length"));
  if (declaredLength > maxBytes) refuseLongBody(maxBytes);

  // Firefox has no `Request.body`.
  const bytes = await collect(request.body ?? (await request.blob()).stream(), maxBytes);
  const format = compressionOf(bytes, request);
  if (!format) return bytes;

  const decompressed = inSlices(bytes).pipeThrough(new DecompressionStream(format));
  return await collect(decompressed, maxBytes);
}

/** The bytes decide, as a platform may have decompressed the body and left the header in place. */
function compressionOf(bytes: Uint8Array, request: Request): "gzip" | "deflate" | undefined {
  if (isGzip(bytes)) return "gzip";
  const isZlib = bytes[0] % 16 === ZLIB.method && (256 * bytes[0] + bytes[1]) % ZLIB.divisor === 0;
  return isZlib && /deflate/i.test(codingOf(request)) ? "deflate" : undefined;
}

function codingOf(request: Request): string {
  return request.headers.get("content-encoding") ?? "";
}

function inSlices(bytes: Uint8Array): ReadableStream<BufferSource> {
  let at = 0;
  return new ReadableStream<BufferSource>({
    pull(controller): void {
      if (at >= bytes.length) {
        controller.close();
        return;
      }
      const slice = bytes.slice(at, at + SLICE_BYTES);
      at += SLICE_BYTES;
      controller.enqueue(slice);
    },
  });
}

/** All of a stream, in one buffer that doubles as it fills. */
async function collect(stream: ReadableStream<Uint8Array>, maxBytes: number): Promise<Uint8Array> {
  const reader = stream.getReader();
  let buffer = new Uint8Array(0);
  let length = 0;
  for (;;) {
    const { value: chunk } = await reader.read().catch(failOnDamagedBody);
    if (!chunk) return buffer.subarray(0, length);

    const needed = length + chunk.length;
    if (needed > maxBytes) {
      // The refusal stands whether or not the sender can be stopped.
      reader.cancel().catch(() => {});
      refuseLongBody(maxBytes);
    }
    if (needed > buffer.length) {
      const longer = new Uint8Array(Math.min(maxBytes, Math.max(2 * length, needed)));
      longer.set(buffer);
      buffer = longer;
    }
    buffer.set(chunk, length);
    length = needed;
  }
}

function failOnDamagedBody(): never {
  throw new InputSyntaxError(
    "Cannot read the request: its body is cut short or its compression is damaged",
  );
}

function refuseLongBody(maxBytes: number): never {
  throw new LimitError(
    `Cannot read the request: its body is longer than the limit of ${maxBytes} bytes`,
  );
}
