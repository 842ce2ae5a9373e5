import { ZSTDDecoder } from 'zstddec/stream';

/** The functions of zstd.h, compiled to WebAssembly. Pointers and sizes have 32 bits. */
export interface Libzstd {
  memory: { buffer: ArrayBuffer };
  malloc(size: number): number;
  free(pointer: number): void;
  ZSTD_createDCtx(): number;
  ZSTD_freeDCtx(context: number): void;
  /** Gives 0 at the end of a frame, a negated error code, or how many bytes it would like next. */
  ZSTD_decompressStream(context: number, output: number, input: number): number;
}

let library: Libzstd | undefined;

/**
 * zstddec's own loop cannot wait for input, and spins for ever on damage because it ignores the error codes. So only
 * its build of the library is used, and package.json pins the version.
 */
class Loader extends ZSTDDecoder {
  override _init(result: Parameters<ZSTDDecoder['_init']>[0]): void {
    super._init(result);
    library = result.instance.exports as unknown as Libzstd;
  }
}

export async function loadLibzstd(): Promise<Libzstd> {
  await new Loader().init();
  if (library === undefined) throw new Error('zstddec/stream was set up by other code in this process');
  return library;
}
