import { vi } from "vitest";
import { runProgram } from "../../cli/program.js";

/** Runs a command line in this process, which is far quicker than starting the built command. */
export async function runInProcess(args: string[]) {
  const output = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text: any, done: any) => {
      output[stream] += text;
      if (typeof done === "function") done();
      return true;
    }),
  );
  try {
    const status = await runProgram(args);
    return { status, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
