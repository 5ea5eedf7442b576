export const EVENT_CHANNEL = 'porefront:event'
export const channelOf = (operation: string): string => `porefront:call:${operation}`
