namespace Subject;

class Customer
{
    public byte[] Basket;
    public string Country;
    public List<long> Orders;
    public List<Customer> Friends;
    public object Points;
    public bool Active;
}

/// A leak, with each kind of waste in it. test-planted.c works out the same figures.
static class Shop
{
    const int Count = 5000;
    static Dictionary<int, Customer> customers;

    public static void Plant()
    {
        Roots.OnPassingThread(Fill);
        GC.Collect();
    }

    static void Fill()
    {
        customers = new(Count);
        for (int i = 0; i < Count; i++)
        {
            var basket = new byte[1000];
            Array.Fill(basket, (byte)7);
            customers[i] = new Customer
            {
                Basket = basket,
                Country = new string("The Planted Republic".AsSpan()),
                Orders = new(50) { i, -i },
                Friends = [],
                Points = (ushort)i,
            };
        }
    }
}
