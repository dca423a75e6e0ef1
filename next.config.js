/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  // Nothing here is an image that needs resizing, and the endpoint that does it takes no sign-in.
  images: { unoptimized: true },
  // `npm run typecheck` does this, and a first start should not wait for it.
  typescript: { ignoreBuildErrors: true },
  // In development it would print each action's arguments, passwords among them.
  logging: false,
  devIndicators: false,
  // Each page is loaded on its first visit, so that a start, or a restart, does not wait for them all.
  experimental: { preloadEntriesOnStart: false },
  turbopack: { root: import.meta.dirname },
};

export default config;
