import type { Stencil, StencilSolver } from './stencil.ts'

/** One step of storage × dp/dt = L p + q. */
export interface Step {
  /** Storage over the step's length, and L p + q at its start. */
  readonly s: Float64Array
  readonly rate: Float64Array
  readonly isSameMatrix: boolean
  /** To be filled: the change of p, and by axis the change at which that axis' flows are taken. */
  readonly change: Float64Array
  readonly felt: readonly Float64Array[]
}

export interface Stepper {
  /** Where in the step the sources are taken, from 0 to 1. */
  readonly sourceTime: number
  readonly solver?: StencilSolver
  /** Returns whether its equations were solved. */
  advance(step: Step): boolean
}

function setScaled(out: Float64Array, factor: number, x: Float64Array): void {
  for (let cell = 0; cell < out.length; cell++) out[cell] = factor * x[cell]
}

/** Backward Euler for θ = 1, and Crank and Nicolson's scheme for θ = ½. */
export function thetaMethod(stencil: Stencil, theta: number, solver: StencilSolver): Stepper {
  const shift = new Float64Array(stencil.count)
  return {
    sourceTime: theta,
    solver,
    advance({ s, rate, change, felt, isSameMatrix }) {
      setScaled(shift, 1 / theta, s)
      const isSolved = solver.solve(shift, rate, felt[0], isSameMatrix)
      setScaled(change, 1 / theta, felt[0])
      felt[1].set(felt[0])
      felt[2].set(felt[0])
      return isSolved
    },
  }
}

export const forwardEuler = (): Stepper => ({
  sourceTime: 0,
  advance({ s, rate, change, felt }) {
    for (let cell = 0; cell < change.length; cell++) change[cell] = rate[cell] / s[cell]
    for (const along of felt) along.fill(0)
    return true
  },
})

/** Two half steps, each implicit in one of two directions (Peaceman and Rachford 1955). */
export function peacemanRachford(stencil: Stencil): Stepper {
  const shift = new Float64Array(stencil.count)
  const [first, second] = [stencil.axes[0], stencil.axes.at(1)]
  return {
    sourceTime: 0.5,
    advance({ s, rate, change, felt }) {
      const half = felt[first]
      setScaled(shift, 2, s)
      half.set(rate)
      stencil.solveLines(first, shift, half)
      for (let cell = 0; cell < change.length; cell++) change[cell] = shift[cell] * half[cell] + rate[cell]
      stencil.addAlong(first, 1, half, change)
      if (second === undefined) setScaled(change, 2, half)
      else {
        stencil.solveLines(second, shift, change)
        setScaled(felt[second], 0.5, change)
      }
      return true
    },
  }
}

/** One correction for each direction: Douglas and Rachford (1956) for θ = 1, Douglas (1962) for θ = ½. */
export function douglas(stencil: Stencil, theta: number): Stepper {
  const shift = new Float64Array(stencil.count)
  return {
    sourceTime: theta,
    advance({ s, rate, change, felt }) {
      setScaled(shift, 1 / theta, s)
      setScaled(change, 1 / theta, rate)
      for (const axis of stencil.axes) {
        for (let cell = 0; cell < change.length && axis !== stencil.axes[0]; cell++)
          change[cell] *= shift[cell]
        stencil.solveLines(axis, shift, change)
        setScaled(felt[axis], theta, change)
      }
      return true
    },
  }
}

/** Half a step of Douglas and Rachford, carried on as far again (Brian 1961). */
export function brian(stencil: Stencil): Stepper {
  const half = douglas(stencil, 1)
  const doubled = new Float64Array(stencil.count)
  return {
    sourceTime: 0.5,
    advance(step) {
      setScaled(doubled, 2, step.s)
      half.advance({ ...step, s: doubled })
      setScaled(step.change, 2, step.change)
      return true
    },
  }
}
