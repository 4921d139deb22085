import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { ROOT } from "../support/cli.js";
import { route } from "./workload.js";

/** A browser bundle, from the built package, whose `results` are those of one good route and one bad one. */
export function bundleOneRoute() {
  const contents = `import { Ipv4Route } from "yangcast";
    const route = ${JSON.stringify(route(0))};
    globalThis.results = [route, { ...route, "path-id": -1 }].map((value) => Ipv4Route.validate(value).valid);`;
  return bundleForBrowser(contents);
}

/** A program bundled with the built package. */
export function bundleForBrowser(contents: string) {
  // For a browser, esbuild fails on any Node built-in.
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    absWorkingDir: ROOT,
    tsconfigRaw: {},
    platform: "browser",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const [{ text }] = outputFiles;
  return {
    text,
    inputs: Object.keys(metafile.inputs),
    bytes: Buffer.byteLength(text),
    gzipped: gzipSync(text, { level: 9 }).length,
  };
}
