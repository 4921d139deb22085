// Bundles the page into dist/viewer, with the licences of the libraries in it, so that users install none of them.
import { existsSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";

const LIBRARIES = ["preact", "@dagrejs/dagre"];

const licences = LIBRARIES.map((name) => {
  const file = ["LICENSE", "LICENSE.md"].map((each) => `node_modules/${name}/${each}`).find(existsSync)!;
  return `/* Includes ${name}.\n${readFileSync(file, "utf8")}*/`;
});

buildSync({
  entryPoints: ["viewer/main.tsx", "viewer/style.css"],
  outdir: "dist/viewer",
  bundle: true,
  minify: true,
  legalComments: "none",
  target: "es2023",
  alias: { "yangcast/codegen/v1": "./runtime/codegen/v1.ts" },
  footer: { js: licences.join("\n") },
});

// The script is written into the page as it is.
if (/<!--|<\/script/i.test(readFileSync("dist/viewer/main.js", "utf8"))) {
  throw new Error("dist/viewer/main.js has text that would end its script element.");
}
