/** What Excel itself would refuse, with one of the Excel API's error codes. */
export class ExcelError extends Error {
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** What Excel may well do, but this stand-in does not. It is never guessed at. */
export class NotModelled extends Error {
  code = "NotImplemented";

  constructor(what) {
    super(`The stand-in for Excel does not model ${what}.`);
  }
}
