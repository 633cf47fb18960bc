// The entry of a Web Worker.
export {};
