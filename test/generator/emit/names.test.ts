import fc from "fast-check";
import { expect, test } from "vitest";
import { fileStems, moduleIdentifier, pascalCase, pathName } from "../../../generator/emit/names.js";
import { moduleFiles } from "../../support/modules.js";
import { sdkOf } from "../../support/sdk.js";

const bindings = (text = "") =>
  Object.fromEntries(Array.from(text.matchAll(/^export const (\S+) = .*"(.*)"/gm), (m) => [m[1], m[2]]));

test.each([
  ["mvpn-routes-ipv4", "MvpnRoutesIpv4"],
  ["source-as-4", "SourceAs_4"],
  ["maxRate", "Max$Rate"],
  ["max_rate", "Max$_rate"],
  ["max.rate", "Max$drate"],
  ["IOS-XR-bgp", "$IOS__$XR__bgp"],
])("%s is %s", (name, expected) => {
  expect(pascalCase(name)).toBe(expected);
});

test("no two short paths share a name", () => {
  const extend = (paths: string[]) => paths.flatMap((path) => Array.from("adAD4-_./:", (next) => path + next));
  const levels = [["a", "A", "_"]];
  while (levels.length < 6) levels.push(extend(levels.at(-1)!));
  const paths = levels.flat().filter((path) => !/[/:](?![a-zA-Z_])/.test(path));
  const names = new Set(paths.map((path) => pathName(path.split("/"))));
  expect(paths.length).toBeGreaterThan(100_000);
  expect(names.size).toBe(paths.length);
  expect([...names].filter((name) => !/^[A-Z$][\w$]*$/.test(name))).toEqual([]);
});

test("modules get distinct identifiers, and files that differ on any file system", () => {
  const name = fc.oneof(
    fc.stringMatching(/^[aA_][aAd4._-]{0,3}$/),
    fc.constantFrom("index", "Index", "model", "class"),
  );
  const property = fc.property(fc.uniqueArray(name, { maxLength: 30 }), (modules) => {
    const stems = [...fileStems(modules).values(), "index", "model"].map((stem) => stem.toLowerCase());
    expect(new Set(stems).size).toBe(modules.length + 2);
    expect(stems.join()).not.toContain(".");
    expect(new Set([...modules.map(moduleIdentifier), "model", "class"]).size).toBe(modules.length + 2);
  });
  fc.assert(property, { seed: 1 });
});

const base = moduleFiles({ base: "container z; container a; container b { config false; }" });
const augments = (extra = "") =>
  moduleFiles({
    extra: `import base { prefix b; } ${extra}
     augment /b:b { container info { leaf x { type string; } } }
     augment /b:z { container info { leaf x { type string; } } }
     augment /b:a { container info { container deep; } }`,
  });

test("of roots with one name, the first shape in the source keeps the short name", () => {
  expect(bindings(sdkOf({ ...base, ...augments() }).get("extra.ts"))).toEqual({
    Info: "/base:z/extra:info",
    Base$$A_Extra$$Info: "/base:a/extra:info",
    Base$$A_Extra$$Info_Deep: "/base:a/extra:info/deep",
  });
});

test("an unrelated node shifts no name", () => {
  const before = bindings(sdkOf({ ...base, ...augments() }).get("extra.ts"));
  const added = "container inFo; container base { container a { container info; } } augment /b:a { container in-fo; }";
  expect(bindings(sdkOf({ ...base, ...augments(added) }).get("extra.ts"))).toMatchObject(before);
});
