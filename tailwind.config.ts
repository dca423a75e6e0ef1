import type { Config } from "tailwindcss";

const SURFACES = ["canvas", "surface", "sunken", "line", "edge", "ink", "muted", "focus"];
/** "tone" is whichever of the others the nearest data-tone attribute names. */
const TONES = ["static", "dynamic", "object", "allow", "deny", "tone"];

/** The values are in app/globals.css, where each has a light and a dark form. */
const colors = Object.fromEntries([...SURFACES, ...TONES].map((name) => [name, `var(--${name})`]));

export default {
  content: ["./app/**/*.tsx", "./components/**/*.{ts,tsx}"],
  theme: {
    extend: {
      colors,
      fontFamily: {
        sans: ["Inter Variable", "system-ui", "sans-serif"],
        mono: ["ui-monospace", "SFMono-Regular", "Menlo", "Consolas", "DejaVu Sans Mono", "monospace"],
      },
      fontSize: { sm: ["0.8125rem", "1.25rem"], "2xs": ["0.6875rem", "1rem"] },
    },
  },
} satisfies Config;
