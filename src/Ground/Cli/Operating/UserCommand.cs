using System.CommandLine;
using System.Security.Cryptography;
using ChlEdge.Ground.Station.Web.Guarding;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

internal static class UserCommand
{
    // Twenty of these hold 99 bits. None can be mistaken for another.
    private const string Letters = "abcdefghjkmnpqrstuvwxyz23456789";

    public static Command Create() =>
        new("user", "Manage who may sign in to the station's page and API.") { Add(), Remove(), List() };

    private static Command Add()
    {
        var name = new Argument<string>("name") { Description = "Their name." };
        Option<Right> right = Options
            .Parsed("--right", "Whether they may only view, or also command.", "view|command", text => text switch
                {
                    "view" => Right.View,
                    "command" => Right.Command,
                    _ => throw new InputException($"'{text}' is neither view nor command."),
                })
            .Required();
        var file = new Option<string>("--password-file")
        {
            Description = "A file that holds their password. By default one is made, and printed once.",
            HelpName = "file",
        };
        Option<string> data = StationCommand.DataOption();
        return new Command("add", "Add a user, or give one a new right and password.") { name, right, file, data }.Runs(
            (parsed, _) =>
            {
                string? chosen = parsed.GetValue(file) is { } path ? SecretFile.Read(path) : null;
                string? made = chosen is null
                    ? string.Join('-', Enumerable.Range(0, 4).Select(_ => RandomNumberGenerator.GetString(Letters, 5)))
                    : null;
                var account = Account.Make(parsed.GetRequiredValue(name), parsed.GetValue(right), chosen ?? made!);
                new Accounts(parsed.GetRequiredValue(data)).Put(account);
                return (
                    new
                    {
                        account.Name,
                        account.Right,
                        Password = made,
                    },
                    Describe(account) + (made is null ? "" : $" Their password is {made}")
                );
            }
        );
    }

    private static Command Remove()
    {
        var name = new Argument<string>("name") { Description = "Their name." };
        Option<string> data = StationCommand.DataOption();
        return new Command("remove", "Remove a user, who is signed out at once.") { name, data }.Runs(
            (parsed, _) =>
            {
                new Accounts(parsed.GetRequiredValue(data)).Remove(parsed.GetRequiredValue(name));
                return (new { Name = parsed.GetValue(name) }, $"{parsed.GetValue(name)} is removed.");
            }
        );
    }

    private static Command List()
    {
        Option<string> data = StationCommand.DataOption();
        return new Command("list", "List the users.") { data }.Runs(
            (parsed, _) =>
            {
                IReadOnlyList<Account> accounts = new Accounts(parsed.GetRequiredValue(data)).All;
                return (
                    new { Users = accounts.Select(account => new { account.Name, account.Right }) },
                    string.Join('\n', accounts.Select(Describe).DefaultIfEmpty("There are no users."))
                );
            }
        );
    }

    private static string Describe(Account account) =>
        $"{account.Name} may {(account.Right == Right.Command ? "view and command" : "view")}.";
}
