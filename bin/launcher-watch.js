// Ends this process once the launcher that started it is gone. Windows does that by itself.
import { workerData as launcher } from 'node:worker_threads'

setInterval(() => {
  if (process.ppid !== launcher) process.kill(process.pid, 'SIGKILL')
}, 200)
