import { BlockList, isIP } from "node:net";
import { celEnv, celFunc, CelScalar, isCelError, parse, plan } from "@bufbuild/cel";
import { strings } from "@bufbuild/cel/ext";
import { timestampFromMs } from "@bufbuild/protobuf/wkt";

// Rules for the reference evaluator, by another implementation of CEL and by Node's own address code.

const { STRING, BOOL } = CelScalar;

function inCidr(sent, range) {
  const address = sent.replace(/^::ffff:(?=\d+\.)/, "");
  const [base, bits] = range.split("/");
  if (isIP(address) !== isIP(base)) return false;
  const list = new BlockList();
  list.addSubnet(base, Number(bits), `ipv${isIP(base)}`);
  return list.check(address, `ipv${isIP(address)}`);
}

const environment = celEnv({ funcs: [...strings, celFunc("inCidr", [STRING, STRING], BOOL, inCidr)] });
const programs = new Map();

export function celValue(type, value) {
  if (type === "integer") return BigInt(value);
  return type === "timestamp" ? timestampFromMs(new Date(value).getTime()) : value;
}

/** Undefined for unknown. */
export function runCel(source, variables) {
  if (!programs.has(source)) programs.set(source, plan(environment, parse(source)));
  const result = programs.get(source)(variables);
  return isCelError(result) ? undefined : result;
}
