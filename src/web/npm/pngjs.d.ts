// The package pngjs has no types of its own, so this declares the part that koch uses.
declare module "pngjs" {
  export const PNG: {
    sync: { read(bytes: Buffer): { width: number; height: number; data: Buffer } };
  };
}
