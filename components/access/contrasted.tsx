/** Conditions are long and often differ in one word, so the stretch that differs from the other text stands out. */
export function Contrasted({ text, other }: { text: string; other?: string }) {
  if (other === undefined || text === other) return text;
  const words = text.split(" ");
  const otherWords = other.split(" ");
  const shortest = Math.min(words.length, otherWords.length);
  let start = 0;
  while (start < shortest && words[start] === otherWords[start]) start++;
  let sharedAtEnd = 0;
  while (start + sharedAtEnd < shortest && words.at(-1 - sharedAtEnd) === otherWords.at(-1 - sharedAtEnd))
    sharedAtEnd++;
  const end = words.length - sharedAtEnd;
  return (
    <>
      {words.slice(0, start).join(" ")} <b className="font-semibold">{words.slice(start, end).join(" ")}</b>{" "}
      {words.slice(end).join(" ")}
    </>
  );
}
