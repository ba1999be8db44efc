using System.Buffers;
using System.Net;
using System.Net.Security;
using ChlEdge.Ground.Station.Core;
using ChlEdge.Link.Delivery;
using ChlEdge.Link.Messages;
using MQTTnet;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace ChlEdge.Ground.Station.Brokers;

/// <summary>A broker in the station's own process. It keeps nothing: no retained messages, and no sessions.</summary>
internal sealed class EmbeddedBroker(MqttServer server, BrokerAddress address) : IBroker
{
    private const string StationId = "_station";

    public BrokerAddress Address => address;

    public static async Task<IBroker> StartAsync(
        IPEndPoint endPoint,
        SslStreamCertificateContext? certificate,
        BrokerAccess access,
        Func<Publication, ValueTask> receive
    )
    {
        var listener = new BrokerListener(endPoint, certificate);
        MqttServer server = new MqttServerFactory().CreateMqttServer(
            new MqttServerOptionsBuilder().WithDefaultCommunicationTimeout(TimeSpan.FromSeconds(30)).Build(),
            [listener]
        );
        server.ValidatingConnectionAsync += client =>
        {
            client.SessionItems[typeof(BrokerRights)] = access.Admit(client.ClientId, client.UserName, client.Password);
            client.ReasonCode = client.SessionItems[typeof(BrokerRights)] is null
                ? MqttConnectReasonCode.BadUserNameOrPassword
                : MqttConnectReasonCode.Success;
            return Task.CompletedTask;
        };
        server.InterceptingSubscriptionAsync += request =>
        {
            request.ProcessSubscription =
                (request.SessionItems[typeof(BrokerRights)] as BrokerRights)?.MaySubscribe(request.TopicFilter.Topic)
                == true;
            request.Response.ReasonCode = request.ProcessSubscription
                ? request.Response.ReasonCode
                : MqttSubscribeReasonCode.UnspecifiedError;
            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += async request =>
        {
            MqttApplicationMessage message = request.ApplicationMessage;
            bool isStation = ReferenceEquals(request.SessionItems, server.ServerSessionItems);
            message.Retain = false;
            request.ProcessPublish =
                isStation
                || (
                    message.Payload.Length <= Topics.MaxUpBytes
                    && (request.SessionItems[typeof(BrokerRights)] as BrokerRights)?.MayPublish(message.Topic) == true
                );
            if (request.ProcessPublish && !isStation)
            {
                await receive(new(message.Topic, message.Payload.ToArray()));
            }
        };
        await server.StartAsync();
        return new EmbeddedBroker(
            server,
            new(listener.EndPoint.Address.ToString(), listener.EndPoint.Port, certificate is not null)
        );
    }

    public Task PublishAsync(Publication message) =>
        server.InjectApplicationMessage(
            new(new() { Topic = message.Topic, PayloadSegment = message.Payload }) { SenderClientId = StationId }
        );

    public async Task DisconnectAsync(string device) =>
        await Task.WhenAll(
            (await server.GetClientsAsync())
                .Where(client => client.Id == device)
                .Select(client => client.DisconnectAsync())
        );

    public async ValueTask DisposeAsync()
    {
        await server.StopAsync();
        server.Dispose();
    }
}
