import { nfcWithin } from "../base/text/unicode";

export const MEGABYTE = 1024 * 1024;

export const LIMITS = {
  requestBytes: MEGABYTE,
  documentBytes: 100 * MEGABYTE,
  /** Bounds the memory that reading takes. Values that YAML aliases repeat count too. */
  documentValues: 10_000_000,
  aliasedValues: 1_000_000,
  nesting: 32,
  /** Three names must fit in one PostgreSQL index entry. */
  nameLength: 256,
  objectIdLength: 512,
  reportedProblems: 1000,
};

/** For a name that is to be checked or looked up. One that is far too long is not worth normalizing. */
export const nfcOfName = (name: string) => nfcWithin(name, LIMITS.nameLength);

export const inMegabytes = (bytes: number) => `${bytes / MEGABYTE} MB`;
