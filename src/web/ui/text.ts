// Conversions of text. The engine counts in bytes and characters, and JavaScript in UTF-16 units.

import type { Bytes } from "./protocol";

const encoder: TextEncoder = new TextEncoder();
const decoder: TextDecoder = new TextDecoder();

export function encode(text: string | Bytes): Bytes {
  return typeof text === "string" ? encoder.encode(text) : text;
}

export function decode(bytes: Uint8Array | undefined): string {
  return decoder.decode(bytes);
}

/** Turns offsets in the text's UTF-8 into offsets in the text. */
export function byteOffsets(text: string): (byte: number) => number {
  const bytes = encode(text);
  if (bytes.length === text.length) return (byte) => Math.min(byte, text.length);
  const units = new Uint32Array(bytes.length + 1);
  let count = 0;
  bytes.forEach((byte, i) => {
    if ((byte & 0xc0) !== 0x80) count += byte >= 0xf0 ? 2 : 1;
    units[i + 1] = count;
  });
  return (byte) => units[byte] ?? text.length;
}

/** Returns the offset that lies `count` characters after `start`. */
export function skipCharacters(text: string, start: number, count: number): number {
  let at = start;
  for (let i = 0; i < count && at < text.length; i++)
    at += (text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return at;
}

export function toBase64(bytes: Uint8Array): string {
  // Browsers limit the number of arguments in one call.
  const PIECE = 0x4000;
  let binary = "";
  for (let i = 0; i < bytes.length; i += PIECE)
    binary += String.fromCharCode(...bytes.subarray(i, i + PIECE));
  return btoa(binary);
}

export function fromBase64(text: string): Bytes {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/**
 * Returns a form of the name that every file system accepts, and that does not look like an
 * option.
 */
export function fileName(name: string, otherwise: string): string {
  const words = name.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
  return [...words.join("-")].slice(0, 60).join("") || otherwise;
}

export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function withUnixLineEnds(text: string): string {
  return text.replaceAll(/\r\n?/g, "\n");
}

export function stemOf(name: string): string {
  return name.replace(/(?<=.)\.[^.]*$/, "");
}
