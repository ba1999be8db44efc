using System.CommandLine;

namespace ChlEdge.Compatibility.Tests;

public sealed class CommandLineTests
{
    [Theory]
    [InlineData("chledge")]
    [InlineData("chledge-device")]
    public void Released_commands_arguments_and_options_remain(string program)
    {
        var surface = new Surface();

        AddCommand(surface, program, Programs.Commands(program));

        surface.AssertKeeps($"commands-{program}.txt");
    }

    /// <summary>An alias counts as a name, so a new name passes if the old one stays as an alias.</summary>
    private static void AddCommand(Surface surface, string path, Command command)
    {
        IEnumerable<string> required = command.Options.Where(option => option.Required).Select(option => option.Name);
        int arguments = command.Arguments.Count(argument => argument.Arity.MinimumNumberOfValues > 0);
        surface.Add($"{path}: requires {arguments} arguments and [{string.Join(' ', required.Order())}]");
        foreach ((int index, Argument argument) in command.Arguments.Index())
        {
            surface.Add($"{path} argument {index + 1}: takes {Describe(argument.Arity)}");
        }

        foreach (Option option in command.Options)
        {
            foreach (string name in option.Aliases.Append(option.Name))
            {
                AddOption(surface, $"{path} {name}", option);
            }
        }

        foreach (Command child in command.Subcommands)
        {
            foreach (string name in child.Aliases.Append(child.Name))
            {
                AddCommand(surface, $"{path} {name}", child);
            }
        }
    }

    private static void AddOption(Surface surface, string path, Option option)
    {
        surface.Add($"{path}: takes {Describe(option.Arity)}");
        if (option.HelpName?.Split('|') is { Length: > 1 } choices)
        {
            Array.ForEach(choices, choice => surface.Add($"{path} = {choice}"));
        }
    }

    private static string Describe(ArgumentArity arity) =>
        arity.MaximumNumberOfValues == ArgumentArity.ZeroOrMore.MaximumNumberOfValues
            ? $"{arity.MinimumNumberOfValues} or more"
            : $"{arity.MinimumNumberOfValues} to {arity.MaximumNumberOfValues}";
}
