const CODE = "unsupported_pattern";

/** The reason continues a sentence that starts with the pattern, as in "has a lookahead". */
export const unsupportedPattern = (reason: string) => Object.assign(new Error(reason), { code: CODE });

export const isUnsupportedPattern = (error: unknown): error is Error =>
  error instanceof Error && "code" in error && error.code === CODE;
