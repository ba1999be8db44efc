using System.CommandLine;
using System.CommandLine.Parsing;
using ChlEdge.Ground.Station.Hosting;
using ChlEdge.Link.Delivery;
using ChlEdge.Text.CommandLine;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Cli.Operating;

/// <summary>
/// The options of chledge station that name another program's broker, to use instead of the embedded one.
/// </summary>
internal sealed class BrokerCommandOptions
{
    private readonly Option<BrokerAddress?> _address = Options.Parsed<BrokerAddress?>(
        "--broker",
        "Use this broker instead of the embedded one.",
        "address",
        BrokerAddress.Parse
    );
    private readonly Option<string> _user = new("--broker-user")
    {
        Description = "The station's name at that broker.",
        HelpName = "name",
    };
    private readonly Option<string> _password = new("--broker-password-file")
    {
        Description = "A file that holds its password.",
        HelpName = "file",
    };
    private readonly Option<string> _authority = new("--broker-ca")
    {
        Description = "The certificates to trust that broker by, instead of the system's.",
        HelpName = "file",
    };

    public BrokerCommandOptions(Command command) =>
        Array.ForEach<Option>([_address, _user, _password, _authority], command.Add);

    /// <summary>Adds the broker to a station's options, if one is named.</summary>
    public StationOptions Read(ParseResult parsed, StationOptions options)
    {
        parsed.OnlyWith(_address, "the address of the other broker", _user, _password, _authority);
        if (parsed.GetValue(_address) is not { } address)
        {
            return options;
        }

        if (parsed.GetResult("--mqtt") is OptionResult { Implicit: false })
        {
            throw new InputException("--mqtt runs a broker and --broker uses another. Give one of them.");
        }

        string? user = parsed.GetValue(_user);
        string? passwordFile = parsed.GetValue(_password);
        if (!BrokerAddress.IsLoopback(address.Host) && (user is null || passwordFile is null))
        {
            throw new InputException(
                $"{address.Host} is not this machine, so its broker needs --broker-user and --broker-password-file."
            );
        }

        return options with
        {
            Broker = address with { CaFile = parsed.GetValue(_authority) },
            BrokerUser = user,
            BrokerPasswordFile = passwordFile,
        };
    }
}
