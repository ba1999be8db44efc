namespace ChlEdge.Numerics.Quality;

/// <summary>A test's result, numbered as in QARTOD.</summary>
public enum Grade
{
    /// <summary>The test does not apply to this record.</summary>
    None = 0,

    /// <summary>The reading passed.</summary>
    Good = 1,

    /// <summary>The test lacked the neighbours that it needs.</summary>
    NotEvaluated = 2,

    /// <summary>The reading is doubtful.</summary>
    Suspect = 3,

    /// <summary>The reading is wrong.</summary>
    Fail = 4,
}

/// <summary>The result of each test on one reading.</summary>
public readonly record struct QualityFlags(
    Grade GrossRange,
    Grade Spike,
    Grade RateOfChange,
    Grade FlatLine,
    Grade Gate
)
{
    /// <summary>The QARTOD summary: fail outranks suspect, then good, then not evaluated.</summary>
    public Grade Overall
    {
        get
        {
            foreach (Grade grade in (ReadOnlySpan<Grade>)[Grade.Fail, Grade.Suspect, Grade.Good])
            {
                if (Any(grade))
                {
                    return grade;
                }
            }

            return Grade.NotEvaluated;
        }
    }

    private bool Any(Grade flag) =>
        GrossRange == flag || Spike == flag || RateOfChange == flag || FlatLine == flag || Gate == flag;
}
