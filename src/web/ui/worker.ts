// The worker that runs the engine. It is sent the compiled module once, then one request at a time.

import { Host } from "./host";
import type { EngineEvent, ViewRequest, WorkerRequest } from "./protocol";
import { encode, reasonOf } from "./text";

interface PlaygroundExports {
  run(count: number, words: number, files: number, camera: number): number;
}

// This must match front.c. The engine refuses a larger picture by its size alone.
const MOST_PIXELS = 2 ** 26;

let module: WebAssembly.Module;
let host: Host<PlaygroundExports> | undefined;

function emit(event: EngineEvent): void {
  postMessage(event, { transfer: "bytes" in event ? [event.bytes.buffer] : [] });
}

async function decodePicture(request: WorkerRequest): Promise<ImageData | undefined> {
  const file = request.picture && request.files?.[request.picture];
  if (!file) return undefined;
  const options: ImageBitmapOptions = { premultiplyAlpha: "none", colorSpaceConversion: "none" };
  const bitmap = await createImageBitmap(new Blob([encode(file)]), options).catch(() => undefined);
  if (!bitmap) return undefined;
  const { width, height } = bitmap;
  if (width * height > MOST_PIXELS)
    return { width, height, data: new Uint8ClampedArray(), colorSpace: "srgb" };
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context?.drawImage(bitmap, 0, 0);
  return context?.getImageData(0, 0, width, height);
}

function start(): Host<PlaygroundExports> {
  const started: Host<PlaygroundExports> = new Host(module, {
    emit: (json: number, bytes: number, count: number): void =>
      emit({
        ...JSON.parse(started.string(json)),
        bytes: started.bytes.slice(bytes, bytes + count),
      }),
  });
  return started;
}

/** Returns the numbers of a Camera in engine/tasks.h. */
function cameraOf(view: ViewRequest | undefined): number[] {
  if (!view) return [];
  const { width, height, density, zoom, x, y, turn, tilt, isStage } = view;
  return [width, height, density, zoom, x, y, turn, tilt, Number(isStage)];
}

/** Runs one request, and returns its exit status. */
function run(engine: Host<PlaygroundExports>, request: WorkerRequest): number {
  const words = request.words.map((word) => engine.hold(word));
  const files = Object.entries(request.files ?? {}).flatMap(([path, content]) => {
    const bytes = encode(content);
    return [engine.hold(path), engine.hold(bytes), bytes.length];
  });
  const status = engine.wasm.run(
    words.length,
    engine.holdList(Uint32Array.from(words)),
    engine.holdList(Uint32Array.from([...files, 0, 0, 0])),
    engine.holdList(Float64Array.from(cameraOf(request.view))),
  );
  engine.release();
  return status;
}

async function serve(request: WorkerRequest): Promise<void> {
  try {
    const picture = await decodePicture(request);
    host ??= start();
    host.pictureOf = () => picture;
    emit({ type: "done", status: run(host, request) });
    if (host.isBloated) host = undefined;
  } catch (error) {
    host = undefined;
    emit({ type: "crashed", reason: reasonOf(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | WorkerRequest>) => {
  if (data instanceof WebAssembly.Module) module = data;
  else void serve(data);
});
