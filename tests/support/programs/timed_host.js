// Asks an SS-11X for its gains, and then sleeps for an hour. Prints the reply, and the seconds that
// each took.
const fs = require("fs");
const tty = require("tty");

const port = fs.openSync(process.env.CAMSIM_SERIAL, fs.constants.O_RDWR | fs.constants.O_NOCTTY);
const input = new tty.ReadStream(port);
let reply = "";
const start = process.hrtime.bigint();
fs.writeSync(port, Buffer.from("05010F2302", "hex"));
input.on("data", (bytes) => {
  reply += bytes.toString("hex");
  if (reply.length < 6) return;
  const exchange = Number(process.hrtime.bigint() - start) / 1e9;
  const asleep = Date.now();
  input.destroy();
  setTimeout(() => console.log(reply, exchange, (Date.now() - asleep) / 1000), 3600 * 1000);
});
