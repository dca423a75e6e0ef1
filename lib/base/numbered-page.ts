/** Which page of a table is wanted. The first is 1. */
export interface PageNumber {
  page: number;
  size: number;
}

/** Where a page stands in its list. */
export interface PagePosition extends PageNumber {
  /** After searching and filtering. */
  total: number;
  /** Before. */
  unfiltered: number;
}

/** A page past the end is the last one, since a list can shrink under a saved URL. */
export function placePage({ page: wanted, size }: PageNumber, total: number): PageNumber & { skip: number } {
  const page = Math.max(1, Math.min(wanted, Math.ceil(total / size)));
  return { page, size, skip: (page - 1) * size };
}
