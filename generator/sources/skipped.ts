/** Folders that hold copies of modules (build output, packages) or modules that are broken on purpose (tests). */
const SKIPPED = new Set(["target", "node_modules", "__MACOSX"]);

/** Whether a walk leaves out the folder `name` in the folder `parentName`. */
export function isSkippedFolder(name: string, parentName: string | undefined): boolean {
  return name.startsWith(".") || SKIPPED.has(name) || (name === "test" && parentName === "src");
}
