// Bundles the page into dist/viewer, with the licences of the libraries in it, so that users install none of them.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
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

// The script goes inside an element, where these two would change how HTML is read. They stand only in literals.
const script = readFileSync("dist/viewer/main.js", "utf8");
writeFileSync("dist/viewer/main.js", script.replace(/<(?=!--|\/script)/gi, "\\x3c"));
