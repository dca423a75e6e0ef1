import { didYouMean } from "../base/text/nearest-name";
import { quote } from "../base/text/phrases";
import { nfc } from "../base/text/unicode";
import { LIMITS } from "../policy/limits";
import { PolicyError, type Problem } from "../policy/problems";

export interface AbacEntity {
  id: string;
  attributes: Map<string, string | string[]>;
  line: number;
}

/** `[` is one of, `]` contains. */
export interface Test {
  attribute: string;
  operator: "[" | "]";
  values: string[];
}

/** As above, and `>` contains all of. */
export interface Relation {
  user: string;
  operator: "=" | "[" | "]" | ">";
  object: string;
}

export interface AbacRule {
  userTests: Test[];
  objectTests: Test[];
  operations: string[];
  relations: Relation[];
  source: string;
}

const STATEMENTS = ["userAttrib", "resourceAttrib", "rule"];
const SYMBOLS = "(){}[]=>,;";

export function parseAbac(text: string) {
  const parsed = { users: [] as AbacEntity[], objects: [] as AbacEntity[], rules: [] as AbacRule[] };
  const problems: Problem[] = [];
  for (const [index, source] of nfc(text)
    .split(/\r\n?|\n/)
    .entries()) {
    const line = new Line(source, index + 1);
    if (line.isDone || problems.length >= LIMITS.reportedProblems) continue;
    try {
      const statement = line.oneOf(STATEMENTS);
      line.oneOf(["("]);
      if (statement === "rule") parsed.rules.push(readRule(line));
      else parsed[statement === "userAttrib" ? "users" : "objects"].push(readEntity(line));
      line.oneOf([")"]);
      if (!line.isDone) line.fail("the end of the line");
    } catch (error) {
      if (!(error instanceof PolicyError)) throw error;
      problems.push(...error.problems);
    }
  }
  if (problems.length === 0 && Object.values(parsed).every((statements) => statements.length === 0)) {
    problems.push({ path: "", message: "The file has no userAttrib, resourceAttrib or rule lines." });
  }
  if (problems.length > 0) throw new PolicyError("unreadable", problems);
  return parsed;
}

function readEntity(line: Line): AbacEntity {
  const entity: AbacEntity = { id: line.word(), attributes: new Map(), line: line.number };
  while (line.skip(",")) {
    if (entity.attributes.has(line.next ?? "")) line.fail("an attribute that is not given twice");
    const name = line.word();
    line.oneOf(["="]);
    entity.attributes.set(name, line.next === "{" ? line.set() : line.word());
  }
  return entity;
}

function readRule(line: Line): AbacRule {
  const part = <T>(read: () => T): T[] => {
    const items: T[] = [];
    if (line.next !== ";" && line.next !== ")") {
      do items.push(read());
      while (line.skip(","));
    }
    if (line.next !== ")") line.oneOf([";"]);
    return items;
  };
  const test = (): Test => ({ attribute: line.word(), operator: line.oneOf(["[", "]"]), values: line.set() });
  const userTests = part(test);
  const objectTests = part(test);
  if (line.next === ")") line.fail("the rule's operations");
  return {
    userTests,
    objectTests,
    operations: part(() => line.set()).flat(),
    relations: part(() => ({ user: line.word(), operator: line.oneOf(["=", "[", "]", ">"]), object: line.word() })),
    source: line.source.trim(),
  };
}

class Line {
  private readonly tokens: RegExpMatchArray[];
  private position = 0;

  constructor(
    readonly source: string,
    readonly number: number,
  ) {
    this.tokens = [...source.replace(/(^\s*|\)\s*)#.*/, "$1").matchAll(/[(){}[\]=>,;]|[^\s(){}[\]=>,;]+/g)];
  }

  get next(): string | undefined {
    return this.tokens[this.position]?.[0];
  }

  get isDone(): boolean {
    return this.next === undefined;
  }

  fail(expected: string, hint = ""): never {
    const found = this.next === undefined ? "the line ends" : `found ${quote(this.next)}`;
    const column = (this.tokens[this.position]?.index ?? this.source.length) + 1;
    throw new PolicyError("unreadable", [
      { path: "", line: this.number, column, message: `Expected ${expected}, but ${found}.${hint}` },
    ]);
  }

  skip(token: string): boolean {
    if (this.next !== token) return false;
    this.position++;
    return true;
  }

  oneOf<const Token extends string>(tokens: Token[]): Token {
    const hint = () => (tokens === STATEMENTS ? didYouMean(this.next!, tokens) : "");
    return tokens.find((token) => this.skip(token)) ?? this.fail(tokens.map(quote).join(" or "), hint());
  }

  word(): string {
    if (this.next === undefined || SYMBOLS.includes(this.next)) this.fail("a name");
    return this.tokens[this.position++]![0];
  }

  /** `{a b}`, or one word by itself. */
  set(): string[] {
    if (!this.skip("{")) return [this.word()];
    const words = [];
    while (!this.skip("}")) words.push(this.word());
    return words;
  }
}
