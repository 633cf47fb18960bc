/**
 * Returns a function that has `callback` called once the event loop has seen to everything else.
 * A timer is the last resort: browsers slow timers to 4 ms, and to a second in a hidden page such as the add-in's.
 */
export function onNextTurn(callback: () => void): () => void {
  const { setImmediate, MessageChannel } = globalThis as Partial<typeof globalThis>;
  if (setImmediate) return () => setImmediate(callback);
  if (!MessageChannel) return () => setTimeout(callback);
  const channel = new MessageChannel();
  channel.port1.onmessage = callback;
  return () => channel.port2.postMessage(null);
}
