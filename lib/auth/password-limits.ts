// Apart from the hashing, since forms in the browser need them too.

export const SHORTEST_PASSWORD = 8;
export const LONGEST_PASSWORD = 1024;
