import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { buffer } from 'node:stream/consumers'
import { MAX_TEXT_BYTES } from '../formats/text-file.ts'
import { OPERATION_NAMES, pack, unpack } from '../service/api.ts'
import { PAGE_HEADERS, type PageFile } from '../service/page-files.ts'
import type { Service } from '../service/service.ts'

const LOOPBACK = '127.0.0.1'
const MAX_REQUEST_BYTES = MAX_TEXT_BYTES + 1e6

export interface Server {
  /** With the token as its first folder, so that every request of the page carries it, and no cookie is needed. */
  readonly url: string
  close(): void
}

function refuse(response: ServerResponse, status: number, why: string): void {
  response.writeHead(status, { ...PAGE_HEADERS, 'Content-Type': 'text/plain; charset=utf-8' }).end(`${why}\n`)
}

function isSame(given: string, secret: string): boolean {
  const [a, b] = [given, secret].map((text) => Buffer.from(text))
  return a.length === b.length && timingSafeEqual(a, b)
}

/** A foreign Host is how another site would get here by DNS rebinding; a foreign Origin, by a plain request. */
function isLocal({ headers: { host, origin }, socket }: IncomingMessage): boolean {
  const hosts = [LOOPBACK, 'localhost'].map((name) => `${name}:${String(socket.localPort)}`)
  return host !== undefined && hosts.includes(host) && (origin === undefined || origin === `http://${host}`)
}

function streamEvents(service: Service, response: ServerResponse): void {
  response.writeHead(200, { ...PAGE_HEADERS, 'Content-Type': 'text/event-stream' }).flushHeaders()
  response.on(
    'close',
    service.listen((event) => response.write(`data: ${JSON.stringify(event)}\n\n`)),
  )
}

async function answerCall(
  service: Service,
  route: string,
  request: IncomingMessage,
  response: ServerResponse,
) {
  const name = OPERATION_NAMES.find((known) => route === `api/${known}`)
  if (!name) {
    refuse(response, 404, 'There is no such operation.')
    return
  }
  if (!(Number(request.headers['content-length']) <= MAX_REQUEST_BYTES)) {
    refuse(response, 413, `A request must state its length, and stay under ${MAX_TEXT_BYTES / 1e6} MB.`)
    return
  }
  let body: unknown
  try {
    body = unpack(await buffer(request))
  } catch {
    refuse(response, 400, 'The body is not MessagePack.')
    return
  }
  const answer = pack(await service.call(name, body))
  response.writeHead(200, { ...PAGE_HEADERS, 'Content-Type': 'application/vnd.msgpack' }).end(answer)
}

/** Serves the page and the service to this machine alone, on a free port. */
export async function serve(service: Service, page: ReadonlyMap<string, PageFile>): Promise<Server> {
  const token = randomBytes(24).toString('hex')
  const server = createServer((request, response) => {
    const [, given = '', route = ''] = /^\/([^/?]*)\/([^?]*)/.exec(request.url ?? '') ?? []
    const file = page.get(route)
    if (!isLocal(request)) refuse(response, 403, 'Porefront answers only its own page, on this machine.')
    else if (!isSame(given, token))
      refuse(response, 403, 'Open the whole address that "porefront serve" printed.')
    else if (request.method === 'POST') void answerCall(service, route, request, response)
    else if (request.method !== 'GET') refuse(response, 405, 'Only GET and POST are answered.')
    else if (route === 'events') streamEvents(service, response)
    else if (file) response.writeHead(200, file.headers).end(file.bytes)
    else refuse(response, 404, 'There is no such page.')
  })
  await once(server.listen(0, LOOPBACK), 'listening')
  const { address, port } = server.address() as AddressInfo
  return { url: `http://${address}:${port}/${token}/`, close: () => server.close().closeAllConnections() }
}
