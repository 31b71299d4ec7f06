// Runs the playground's requests in the engine. It needs nothing from a browser.

import { Host } from "./host";
import type { EngineEvent, ViewRequest, WorkerRequest } from "./protocol";
import { encode } from "./text";

interface PlaygroundExports {
  run(count: number, words: number, files: number, camera: number): number;
}

/** Returns the numbers of a Camera in engine/tasks.h. */
function cameraOf(view: ViewRequest | undefined): number[] {
  if (!view) return [];
  const { width, height, density, zoom, x, y, turn, tilt, isStage } = view;
  return [width, height, density, zoom, x, y, turn, tilt, Number(isStage)];
}

export class PlaygroundHost extends Host<PlaygroundExports> {
  constructor(module: WebAssembly.Module, emit: (event: EngineEvent) => void) {
    super(module, {
      emit: (json: number, bytes: number, count: number): void =>
        emit({ ...JSON.parse(this.string(json)), bytes: this.bytes.slice(bytes, bytes + count) }),
    });
  }

  /** Runs one request, and returns its exit status. */
  run(request: WorkerRequest): number {
    const words = request.words.map((word) => this.hold(word));
    const files = Object.entries(request.files ?? {}).flatMap(([path, content]) => {
      const bytes = encode(content);
      return [this.hold(path), this.hold(bytes), bytes.length];
    });
    const status = this.wasm.run(
      words.length,
      this.holdList(Uint32Array.from(words)),
      this.holdList(Uint32Array.from([...files, 0, 0, 0])),
      this.holdList(Float64Array.from(cameraOf(request.view))),
    );
    this.release();
    return status;
  }
}
