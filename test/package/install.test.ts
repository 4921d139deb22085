// Installs the package as a user would. This needs npm's registry, or its cache, for the dependencies.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { ROOT } from "../support/cli.js";

vi.setConfig({ testTimeout: 400_000, hookTimeout: 400_000 });

const INSTALL = "npm install --prefer-offline --no-audit --no-fund";
const work = mkdtempSync(join(tmpdir(), "yangcast-package-"));
const repository = join(work, "repository");
const tarball = join(work, "yangcast.tgz");
/** Without what npm sets for this repository's scripts, so that its tools cannot stand in for missing ones. */
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(package|config_local)/.test(name))),
  PATH: process.env.PATH!.replace(/[^:]*node_modules\/\.bin:/g, ""),
  GITHUB_WORKSPACE: "",
};

function run(cwd, command, expectedStatus = 0) {
  const { status, stdout, stderr } = spawnSync(command, { cwd, env, shell: true, encoding: "utf8" });
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(expectedStatus);
  return stdout;
}

beforeAll(() => {
  const files = run(ROOT, "git ls-files -z --cached --others --exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(repository, file));
  }
  run(repository, "git init -q && git add -A && git -c user.name=t -c user.email=t@example.com commit -qm copy");
  symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"));
  run(repository, `npm pack && mv yangcast-*.tgz ${tarball}`);
});

afterAll(() => rmSync(work, { recursive: true, force: true }));

describe("the tarball", () => {
  test("passes publint", () => {
    expect(run(repository, `npx publint run ${tarball} --strict`)).toContain("All good");
  });

  test("has types that resolve", () => {
    expect(run(repository, `npx attw ${tarball} --profile esm-only`)).toContain("yangcast/client");
  });
});

describe("the example project, installed from the tarball", () => {
  const project = join(work, "consumer");

  beforeAll(() => {
    cpSync(join(repository, "examples/consumer"), project, { recursive: true });
    run(project, `${INSTALL} ${tarball}`);
  });

  const workflowSteps = () =>
    readFileSync(join(project, ".github/workflows/check.yml"), "utf8").match(/npx yangcast .*/g)!;

  test("passes its workflow, with an SDK that is up to date", () => {
    expect(workflowSteps().map((step) => run(project, step))).toEqual(["generated: up to date\n", ""]);
  });

  test("compiles and runs on its SDK", () => {
    expect(run(project, "npm start")).toMatch(/<order xmlns="urn:example:acme-mvpn">\s*<ticket>NET-1100</);
  });

  test("can import every entry point", () => {
    const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const names = Object.keys(exports).filter((name) => !name.endsWith(".json"));
    const imports = names.map((name) => `import "yangcast${name.slice(1).replace("*", "bgp-rib")}";`);
    writeFileSync(join(project, "all.mjs"), `${imports.join("\n")}\nconsole.log("loaded");`);
    expect(run(project, "node all.mjs")).toBe("loaded\n");
  });

  test("fails its workflow on an error in its own nodes", () => {
    const payload = readFileSync(join(project, "payloads/routes/membership.xml"), "utf8");
    writeFileSync(join(project, "payloads/routes/wrong.xml"), payload.replace("NET-1042", "1042"));
    expect(run(project, workflowSteps()[1], 1)).toMatch(/^::error file=payloads\/routes\/wrong\.xml,line=13,.*ticket/);
  });
});

test("installed from a Git URL, it validates and generates", () => {
  const project = join(work, "from-git");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run(project, `${INSTALL} git+file://${repository}`);
  expect(run(project, `npx yangcast validate ${repository}/examples/payloads`)).toContain("3 valid");
  run(project, "npx yangcast generate @bundled");
  expect(readFileSync(join(project, "generated/model.ts"), "utf8")).toBe(
    readFileSync(join(ROOT, "generated/model.ts"), "utf8"),
  );
});
