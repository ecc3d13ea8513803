import type { Context } from "../../core/runtime/context.ts";
import type { Exercise, Grade } from "../../lessons/exercise.ts";
import { createGrader } from "../../lessons/grade.ts";

export const tasks = {
  async grade({ exercise, attempt }: { exercise: Exercise; attempt: string }, context: Context): Promise<Grade> {
    return (await createGrader(exercise))(attempt, context);
  },
};
