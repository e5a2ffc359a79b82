// Runs the engine, away from the page. The first message is its compiled module, and each other one a request.

let engine;

function respond(request) {
  const bytes = new TextEncoder().encode(request), start = engine.reserve(bytes.length);
  new Uint8Array(engine.memory.buffer, start, bytes.length).set(bytes);
  const length = engine.respond();
  return JSON.parse(new TextDecoder().decode(new Uint8Array(engine.memory.buffer, engine.reply(), length)));
}

onmessage = ({ data }) => {
  try {
    if (typeof data === "string") postMessage({ ...respond(data), memory: engine.memory.buffer.byteLength });
    else engine = new WebAssembly.Instance(data).exports;
  } catch (error) {
    postMessage({ failure: `the engine stopped, most likely for want of memory or stack (${error.message})` });
  }
};
