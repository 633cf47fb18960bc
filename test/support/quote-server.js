import { once } from "node:events";
import { createServer } from "node:http";
import { WebSocketServer } from "ws";

export const csvOf = (table) => table.map((row) => row.join(",")).join("\n");

/**
 * A real HTTP and WebSocket server on loopback. Set `reply` to a body or a handler, and `greeting` to the messages
 * that each new socket gets. While `isDown` it drops connections, but keeps its port so that nothing else takes it.
 */
export async function startQuoteServer() {
  const http = createServer((request, response) => {
    server.requests.push({ url: request.url, headers: request.headers, at: performance.now() });
    if (server.isDown) return request.socket.destroy();
    response.setHeader("Access-Control-Allow-Origin", "*");
    if (typeof server.reply === "function") server.reply(response, request);
    else response.end(server.reply);
  });
  const sockets = new WebSocketServer({ noServer: true });
  http.on("connection", () => server.connections++);
  http.on("upgrade", (request, stream, head) => {
    if (server.isDown) return stream.destroy();
    if (server.movedTo) return stream.end(`HTTP/1.1 302 Found\r\nLocation: ${server.movedTo}\r\n\r\n`);
    sockets.handleUpgrade(request, stream, head, (socket) => {
      socket.on("error", () => socket.terminate());
      for (const message of server.greeting) socket.send(message);
    });
  });
  await once(http.listen(0, "127.0.0.1"), "listening");

  const host = `127.0.0.1:${http.address().port}`;
  const server = {
    http: `http://${host}`,
    ws: `ws://${host}`,
    reply: "",
    greeting: [],
    isDown: false,
    requests: [],
    connections: 0,
    listeners: () => sockets.clients.size,
    send: (message) => sockets.clients.forEach((socket) => socket.send(message)),
    hangUp: () => sockets.clients.forEach((socket) => socket.terminate()),
    close() {
      server.hangUp();
      http.close();
      http.closeAllConnections();
    },
  };
  return server;
}

export const redirectTo = (address) => (response) => response.writeHead(302, { Location: address }).end();
