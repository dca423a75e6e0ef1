/** Enough for our own samples of shell, JSON and TypeScript. Each group has its colour. */
const TOKEN =
  /(?<=^|\s)(\/\/ .*)|("(?:[^"\\\n]|\\.)*")(?=:)|("(?:[^"\\\n]|\\.)*"|`[^`\n]*`)|\b(curl|import|export|async|function|const|await|if|throw|new|return|true|false)\b/gm;
const COLOURS = ["text-muted", "text-static", "text-dynamic", "text-object"];

export function Highlighted({ code }: { code: string }) {
  // Splitting gives the plain text before each token, and then a place for each group.
  return code.split(TOKEN).map((text, index) => {
    const colour = COLOURS[(index % (COLOURS.length + 1)) - 1];
    return text && colour ? (
      <span key={index} className={colour}>
        {text}
      </span>
    ) : (
      text
    );
  });
}
