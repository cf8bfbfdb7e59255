// Prints the threads that the trace engine of Chrome's DevTools finds in a file.
// @ts-expect-error This entry point has no type declarations.
import { analyzeTrace } from "@paulirish/trace_engine/analyze-trace.mjs";

const { parsedTrace } = await analyzeTrace(process.argv[2]);
const threads = [...parsedTrace.data.Renderer.processes.values()]
  .flatMap((each) => [...each.threads.values()])
  .map(({ name, entries }) => ({ name, spans: entries.length, first: entries[0]?.name }));
console.log(JSON.stringify(threads));
