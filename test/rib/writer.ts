// A second process for the tests: writes routes to a folder until one fails, and prints each key once it is durable.
import { RibStore } from "../../runtime/rib/index.js";
import { route } from "../bench/workload.js";

const [folder, count] = process.argv.slice(2);
const store = await RibStore.open({ folder });
try {
  for (let index = 0; index < Number(count); index += 50) {
    const routes = Array.from({ length: 50 }, (_, offset) => route(index + offset));
    await Promise.all(routes.map((entry) => store.put("app", "ipv4", entry)));
    console.log(routes.map((entry) => entry["route-key"]).join("\n"));
  }
  process.stdin.resume();
} catch (error: any) {
  console.log(JSON.stringify({ code: error.code, size: store.applicationTable("app", "ipv4").size }));
  await store.close();
}
