// Tells the story of a network file, with nothing but the .proto files.
//
//   node story.js FILE
//
// It reads GRAPHCOMICS_SERVER, GRAPHCOMICS_TOKEN and GRAPHCOMICS_CA as the Python client does.
import { randomUUID } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import { basename } from "node:path";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import grpc from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";

const { GRAPHCOMICS_SERVER: server = "127.0.0.1:50051", GRAPHCOMICS_TOKEN: token, GRAPHCOMICS_CA: ca } = process.env;

const definition = loadSync("graphcomics_api/v1/staging.proto", {
  includeDirs: [fileURLToPath(new URL("../../protos", import.meta.url))],
  enums: String,
  longs: Number,
  defaults: true,
});
const { StagingService } = grpc.loadPackageDefinition(definition).graphcomics_api.v1;
const credentials = server.startsWith("tls://")
  ? grpc.credentials.createSsl(ca ? readFileSync(ca) : null)
  : grpc.credentials.createInsecure();
const service = new StagingService(server.replace("tls://", ""), credentials, {
  "grpc.enable_http_proxy": 0,
  "grpc.max_receive_message_length": 64 << 20,
});
const metadata = new grpc.Metadata();
if (token) metadata.set("authorization", `Bearer ${token}`);

const call = (method, request) => promisify(service[method]).call(service, request, metadata);

function upload(path) {
  return new Promise((resolve, reject) => {
    const chunks = Readable.from(createReadStream(path)).map((data) => ({ data }));
    const sink = service.upload(metadata, (error, answer) => (error ? reject(error) : resolve(answer)));
    pipeline(chunks, sink).catch(reject);
  });
}

async function finished(job) {
  for await (const update of service.watchJob({ jobId: job.id }, metadata)) job = update.job;
  if (job.state !== "JOB_STATE_SUCCEEDED") throw new Error(job.errorMessage || job.state);
  return job;
}

async function tell(sessionId) {
  const edit = { openComic: { split: { method: "SPLIT_METHOD_STORY" } } };
  const opening = await call("editSession", { sessionId, edit, requestId: randomUUID() });
  const { comicId } = await finished(opening.job);
  const { comic } = await call("getComic", { sessionId, comicId });
  for (const panel of comic.panels) {
    console.log(`${panel.id} (-${panel.removedCount} +${panel.addedCount}) ${panel.caption}`);
  }
  let frames = 0;
  for await (const { frame } of service.streamFrames({ view: { sessionId, comicId } }, metadata)) {
    if (frame) frames += 1;
  }
  console.log(`${frames} frames`);
}

try {
  const path = process.argv[2];
  if (!path) throw new Error("Usage: node story.js FILE");
  const inputs = [{ uploadId: (await upload(path)).uploadId, name: basename(path) }];
  const { job } = await call("createSession", { inputs, temporary: true, requestId: randomUUID() });
  const { sessionId } = await finished(job);
  await tell(sessionId).finally(() => call("deleteSession", { sessionId }));
} catch (error) {
  console.error(error.details ?? error.message);
  process.exitCode = 1;
} finally {
  service.close();
}
