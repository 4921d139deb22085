// From what people hold to decoded messages, each with its sender.
export { CaptureDecoder, type CaptureEvent, type DecodedMessage, decodeCapture, looksLikePayload } from "./decoder.js";
export { describeErrors } from "./interpret.js";
export { type CaptureProblem, type Origin, placeOf } from "./items.js";
export type { Sender } from "./senders.js";
