// The worker that runs the engine. It is sent the compiled module once, then one request at a time.

import { PlaygroundHost } from "./playground_host";
import type { EngineEvent, WorkerRequest } from "./protocol";
import { encode, reasonOf } from "./text";

// This must match front.c. The engine refuses a larger picture by its size alone.
const MOST_PIXELS = 2 ** 26;

let module: WebAssembly.Module;
let host: PlaygroundHost | undefined;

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

async function serve(request: WorkerRequest): Promise<void> {
  try {
    const picture = await decodePicture(request);
    host ??= new PlaygroundHost(module, emit);
    host.pictureOf = () => picture;
    emit({ type: "done", status: host.run(request) });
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
