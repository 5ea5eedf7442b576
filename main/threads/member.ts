import { workerData } from 'node:worker_threads'
import { serve, type Briefing } from '../../core/kernels/team-member.ts'

serve(workerData as Briefing)
