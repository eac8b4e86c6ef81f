// The timers of one instance, as a binary heap. One that is cleared leaves at once, so none is kept for nothing.

export interface Appointment {
  /** On the instance's clock. */
  due: number;
  /** On the real one. */
  deadline: number;
  /** Breaks ties. */
  serial: number;
  /** Where it stands in the agenda, or -1. */
  index: number;
  run(): void;
}

const precedes = (a: Appointment, b: Appointment): boolean => (a.due - b.due || a.serial - b.serial) < 0;

export class Agenda {
  readonly #heap: Appointment[] = [];
  #serial = 0;

  first(): Appointment | undefined {
    return this.#heap[0];
  }

  add(appointment: Appointment): void {
    appointment.serial = this.#serial++;
    this.#place(appointment, this.#heap.push(appointment) - 1);
  }

  remove(appointment: Appointment): void {
    const last = this.#heap.pop()!;
    if (last !== appointment) this.#place(last, appointment.index);
    appointment.index = -1;
  }

  #place(appointment: Appointment, start: number): void {
    const heap = this.#heap;
    let index = start;
    const swapWith = (other: number): void => {
      (heap[index] = heap[other]).index = index;
      index = other;
    };
    while (index > 0 && precedes(appointment, heap[(index - 1) >> 1])) swapWith((index - 1) >> 1);
    for (let child; (child = 2 * index + 1) < heap.length; swapWith(child)) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], appointment)) break;
    }
    (heap[index] = appointment).index = index;
  }
}
