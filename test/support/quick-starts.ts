// The tests start Node.js hundreds of times, and reach no server that has a certificate.
// Where this is set, each start reads all certificates first, which takes longer than the rest of it.
delete process.env.NODE_EXTRA_CA_CERTS;
