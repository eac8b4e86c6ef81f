// A module hook that gives each TypeScript source's built file in its place.

const ROOT = new URL("../../", import.meta.url).href;

export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  if (!found.url.startsWith(ROOT) || !found.url.endsWith(".ts")) return found;
  return next(`${ROOT}dist/${found.url.slice(ROOT.length, -".ts".length)}.js`, context);
}
