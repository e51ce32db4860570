// BigHeap OBJECTS: builds a server-like heap of about so many objects, says "ready", and waits for
// its input to end.

const int ObjectsPerCustomer = 10;

var random = new Random(1);
var products = Enumerable.Range(0, 10_000).Select(i => new Product($"product {i}", i)).ToArray();
var everyone = new Customer[int.Parse(args[0]) / ObjectsPerCustomer];

for (int i = 0; i < everyone.Length; i++)
{
    var customer = new Customer($"customer {i}", new Address($"{i} High Street", i % 1000), []);
    customer.Referrer = i > 0 ? everyone[random.Next(i)] : null;
    for (int order = 0; order < 2; order++)
        customer.Orders.Add(new Order(customer, products[random.Next(products.Length)], new byte[random.Next(40)]));
    Shop.Customers.Add(customer.Name, everyone[i] = customer);
}

Array.Clear(everyone);
GC.Collect();
Console.WriteLine("ready");
Console.In.ReadToEnd();

record Product(string Name, decimal Price);
record Address(string Street, int District);
record Order(Customer Buyer, Product Product, byte[] Receipt);

record Customer(string Name, Address Address, List<Order> Orders)
{
    public Customer? Referrer;
}

static class Shop
{
    public static readonly Dictionary<string, Customer> Customers = [];
}
