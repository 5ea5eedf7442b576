import { Redis } from 'ioredis'
import { ValueError } from '../../core/formula/value-error.ts'

export const QUEUE = 'porefront-members'
const CONNECT_LIMIT = 5000

/** Host and port alone. No message may show the address as it was given, since that may hold a password. */
export function redisPlace(address: string): string {
  const url = URL.parse(address)
  if (url && ['redis:', 'rediss:'].includes(url.protocol) && url.hostname !== '')
    return `${url.hostname}:${url.port || '6379'}`
  throw new ValueError(
    'The address of Redis is not a URL.',
    'Write it like redis://host:6379, or rediss://:password@host for TLS.',
  )
}

/** Fails at once if Redis is not there. Once connected, it waits out a short loss. */
export async function connect(address: string): Promise<Redis> {
  const place = redisPlace(address)
  let hasConnected = false
  let reason = 'no answer'
  const redis = new Redis(address, {
    ...{ lazyConnect: true, maxRetriesPerRequest: null, connectTimeout: CONNECT_LIMIT },
    retryStrategy: () => (hasConnected ? 1000 : null),
  })
  redis.on(
    'error',
    (error: NodeJS.ErrnoException) =>
      (reason =
        error.code ??
        (/AUTH|PASS/.test(error.message) ? 'it refused the password' : 'it does not answer as Redis')),
  )
  const silence = setTimeout(() => redis.disconnect(), CONNECT_LIMIT)
  try {
    await redis.connect()
    hasConnected = true
    return redis
  } catch {
    redis.disconnect()
    throw new ValueError(
      `Redis at ${place} cannot be reached (${reason}).`,
      'Check the address and the password, and that it is running.',
    )
  } finally {
    clearTimeout(silence)
  }
}
