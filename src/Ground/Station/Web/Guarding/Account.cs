using System.Security.Cryptography;
using System.Text;
using ChlEdge.Text.Files;

namespace ChlEdge.Ground.Station.Web.Guarding;

/// <summary>Someone who may sign in. The password is kept as a PBKDF2-SHA256 hash.</summary>
internal sealed record Account(string Name, Right Right, int Rounds, string Salt, string Hash)
{
    public const int ShortestPassword = 12;
    public const int LongestPassword = 256;

    // OWASP's figure for this hash.
    private const int UsualRounds = 600_000;

    /// <summary>Checking a password against this takes as long as against a real account, and fails.</summary>
    public static Account Nobody { get; } = new("", Right.None, UsualRounds, "", "");

    public static Account Make(string name, Right right, string password)
    {
        if (
            name.Length is 0 or > 64
            || !char.IsLetterOrDigit(name[0])
            || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '@')
        )
        {
            throw new InputException(
                $"'{name}' cannot name a user. Use up to 64 letters, digits and - _ . "
                    + "@, starting with a letter or digit."
            );
        }

        var account = new Account(name, right, UsualRounds, RandomNumberGenerator.GetHexString(32), "");
        return password.Length is >= ShortestPassword and <= LongestPassword
            ? account with
            {
                Hash = account.HashOf(password),
            }
            : throw new InputException($"a password has {ShortestPassword} to {LongestPassword} characters.");
    }

    public bool Accepts(string password) =>
        CryptographicOperations.FixedTimeEquals(
            Encoding.ASCII.GetBytes(HashOf(password)),
            Encoding.ASCII.GetBytes(Hash)
        );

    private string HashOf(string password) =>
        Convert.ToHexString(
            Rfc2898DeriveBytes.Pbkdf2(
                Encoding.UTF8.GetBytes(password),
                Encoding.ASCII.GetBytes(Salt),
                Rounds,
                HashAlgorithmName.SHA256,
                32
            )
        );
}
