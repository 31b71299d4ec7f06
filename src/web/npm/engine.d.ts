/** tools/package.ts writes this module. It holds the WebAssembly, gzipped and in base64. */
export declare const ENGINE: string;
