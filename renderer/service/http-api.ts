import { OPERATION_NAMES, pack, unpack, type Api, type ServiceEvent } from '../../main/service/api.ts'

const UNANSWERED = {
  ok: false,
  cause: 'Porefront no longer answers.',
  mend: 'Start it again, and open the new address that it prints. What was saved is in the project.',
}

async function post(name: string, request: unknown): Promise<unknown> {
  try {
    const response = await fetch(`api/${name}`, { method: 'POST', body: pack(request) })
    if (response.ok) return unpack(new Uint8Array(await response.arrayBuffer()))
    return { ok: false, cause: 'Porefront refused the request.', mend: await response.text() }
  } catch {
    return UNANSWERED
  }
}

/** A browser allows six connections to a server, so only a tab that is in view holds one open. */
function listen(listener: (event: ServiceEvent) => void): void {
  let source: EventSource | undefined
  function followVisibility(): void {
    source?.close()
    if (document.hidden) return
    const opened = (source = new EventSource('events'))
    opened.onmessage = ({ data }: MessageEvent<string>) => listener(JSON.parse(data) as ServiceEvent)
    opened.onopen = () => {
      listener({ type: 'workspace' })
      listener({ type: 'runs' })
    }
    // It connects again by itself, as it must after the machine has slept.
    opened.onerror = async () => {
      if ((await post('listActiveRuns', {})) !== UNANSWERED) return
      opened.close()
      listener({ type: 'failure', failure: UNANSWERED })
    }
  }
  document.addEventListener('visibilitychange', followVisibility)
  followVisibility()
}

/** The service of `porefront serve`. Addresses are relative, and so carry the page's token. */
export const httpApi = (): Api =>
  ({
    ...Object.fromEntries(OPERATION_NAMES.map((name) => [name, (request: unknown) => post(name, request)])),
    listen,
  }) as Api
