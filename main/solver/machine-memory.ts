import { totalmem } from 'node:os'

/** Bytes: all that the machine has, or a container's limit. What is free at the moment says little, since caches give way. */
export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity)
