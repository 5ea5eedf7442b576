// Gives a child of Node the port of an Electron utility process, which wraps each message in an event.
const send = process.send.bind(process)
process.send = undefined
process.on('disconnect', () => process.exit())
process.parentPort = {
  postMessage: (message) => send(message),
  on: (name, listener) => process.on(name, (data) => listener({ data, ports: [] })),
}
