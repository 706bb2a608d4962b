// Reads a Blob or a File, whether it is Node's own or that of a DOM test environment.
import { types } from 'node:util';
import { isObject, wrongType } from '../values/option';

const SLICE_BYTES = 1 << 20;

/** The Blob of jsdom has neither `stream` nor `arrayBuffer`, so this asks only for what all have. */
export function isBlob(source: unknown): source is Blob {
  return (
    isObject(source) &&
    typeof source.slice === 'function' &&
    typeof source.size === 'number' &&
    typeof source.type === 'string'
  );
}

/**
 * The releases of jsdom that lack `arrayBuffer` keep the bytes in an object behind a symbol. Their
 * FileReader is of no use here: it is not global without a test runner, and it waits for a timer.
 */
function bytesInJsdom(blob: object): Uint8Array {
  for (const symbol of Object.getOwnPropertySymbols(blob)) {
    const inner: unknown = Reflect.get(blob, symbol);
    if (isObject(inner) && types.isUint8Array(inner._buffer)) return inner._buffer;
  }
  throw wrongType('the source', 'a Blob that can be read', blob);
}

export async function* chunksOfBlob(blob: Blob): AsyncGenerator<Uint8Array> {
  if (typeof blob.stream === 'function') return yield* blob.stream();
  if (typeof blob.arrayBuffer !== 'function') return yield bytesInJsdom(blob);
  for (let at = 0; at < blob.size; at += SLICE_BYTES) {
    yield new Uint8Array(await blob.slice(at, at + SLICE_BYTES).arrayBuffer());
  }
}
